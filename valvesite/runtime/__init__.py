"""The processes that serve the site and do its jobs."""
