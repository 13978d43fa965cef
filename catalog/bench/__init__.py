"""Flow tests: their files, their pages and the valves that come of them."""
