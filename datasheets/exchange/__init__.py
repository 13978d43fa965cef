"""Valve lists as files."""
