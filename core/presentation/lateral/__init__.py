"""Out-of-plane results as sentences, tables and JSON."""
