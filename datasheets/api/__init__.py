"""The HTTP API: a thin layer over what the pages use."""
