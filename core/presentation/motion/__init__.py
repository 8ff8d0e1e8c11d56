"""Results of motion as sentences, tables and JSON."""
