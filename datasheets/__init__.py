"""Projects, their tags, and the specification sheets made from them."""
