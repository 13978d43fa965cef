"""The valves that can be picked: built-in typical ones, and each team's own."""
