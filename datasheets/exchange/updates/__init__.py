"""New values laid over stored tags, by a list or by Change a field, and what that must ask."""
