"""A tag as a whole: its one list of findings, and its figures. `specify.specify` gives them."""
