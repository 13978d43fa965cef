"""The error that every reader of files raises."""


class UnreadableFileError(Exception):
    """The file as a whole cannot be read. The text says why, and what to do."""
