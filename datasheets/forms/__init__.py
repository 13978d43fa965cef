"""What the pages post: read, checked, and drawn again."""
