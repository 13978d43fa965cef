"""Flow tests: their readings, their pages and report, and the valves that come of them."""
