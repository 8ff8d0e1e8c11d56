"""The optional parts of a report."""
