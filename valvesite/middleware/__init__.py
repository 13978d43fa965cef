"""Guards on every request."""
