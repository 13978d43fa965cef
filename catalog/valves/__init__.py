"""Valves as plain data, with no database: built in, typed, and looked up by model."""
