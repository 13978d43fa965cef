"""Reads an installation's settings. It runs before Django is set up."""
