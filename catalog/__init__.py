"""The valves that can be picked: built-in typical ones, as data and as models."""
