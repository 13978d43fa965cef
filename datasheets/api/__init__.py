"""The HTTP API: a thin door to what the pages use."""
