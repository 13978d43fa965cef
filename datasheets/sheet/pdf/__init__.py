"""Draws a sheet, and binds sheets into a book."""
