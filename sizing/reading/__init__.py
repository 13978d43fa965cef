"""The door of `sizing`: records as people type them become checked cases in SI."""
