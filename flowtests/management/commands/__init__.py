"""The commands for flow tests."""
