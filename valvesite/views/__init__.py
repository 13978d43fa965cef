"""The site's own answers: its health, and requests that cannot be served."""
