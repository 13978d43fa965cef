"""Everything that an installation stores, in one file that either database can load."""
