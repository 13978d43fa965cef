"""A tag's life: saving, merging, history, sizing and approval."""
