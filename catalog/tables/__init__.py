"""Reads users' tabular files, however they were saved, into rows of text."""
