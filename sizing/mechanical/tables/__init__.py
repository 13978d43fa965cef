"""Published figures. docs/findings.md, "Sources", says where each table comes from."""
