"""First- and second-order results as sentences, tables and JSON."""
