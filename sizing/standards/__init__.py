"""A project's standard: its rules and piping classes, and what they ask of a tag."""
