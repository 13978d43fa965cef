class UnreadableFileError(Exception):
    """The file as a whole cannot be read. The text says why, and what to do."""
