"""Makes sense of the lines as people write them. A reader gives None for what it cannot."""
