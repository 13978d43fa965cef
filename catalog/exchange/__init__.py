"""Valves into the database and out of it, from files or from the built-in tables."""
