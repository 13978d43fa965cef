#!/usr/bin/env python3
"""The same program as the installed `valvesite` command."""

from valvesite.cli import main

if __name__ == "__main__":
    main()
