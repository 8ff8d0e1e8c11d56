"""The summary of all analyses as sentences and a table."""
