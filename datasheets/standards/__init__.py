"""Project standards, and Complete, which fills tags from them."""
