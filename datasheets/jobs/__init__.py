"""The queue, and what keeps it honest. The work itself lives in the packages above."""
