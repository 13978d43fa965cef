"""Decodes and writes tabular files, whatever they hold."""
