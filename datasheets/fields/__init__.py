"""The one declaration of each field, and of each line of the sheet.

They stand in `left_block`, `right_block` and `off_sheet`. Everything else reads them through
`registry` and `lines`. What a field means to the engineering is declared in `sizing.keys`.
"""
