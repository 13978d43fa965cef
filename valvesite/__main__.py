"""Runs the `valvesite` command as `python -m valvesite`."""

from valvesite.cli import main

main()
