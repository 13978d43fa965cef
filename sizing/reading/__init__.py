"""The way into `sizing`: records as people type them become checked cases in SI."""
