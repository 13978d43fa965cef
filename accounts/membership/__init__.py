"""Who belongs to a team, and how they join or leave it."""
