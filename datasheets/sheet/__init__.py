"""The specification sheet: its lines, its layout and its PDF."""
