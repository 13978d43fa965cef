"""The one declaration of each field, and of each line of the sheet."""
