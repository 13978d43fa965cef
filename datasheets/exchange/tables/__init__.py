"""Finds a table in a file's rows, and what each of its columns means."""
