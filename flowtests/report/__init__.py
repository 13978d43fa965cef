"""A flow test's results as tables, charts and a PDF."""
