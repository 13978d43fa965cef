"""From the rows of a table, or the objects of JSON, to records."""
