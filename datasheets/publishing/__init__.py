"""Which documents are made and kept: drafts, revisions and books."""
