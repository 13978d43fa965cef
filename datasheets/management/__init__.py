"""The command line, for valve lists."""
