"""What a specification sheet says; `pdf` draws it."""
