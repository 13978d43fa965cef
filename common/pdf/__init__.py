"""Turns HTML into PDF, with our own fonts."""
