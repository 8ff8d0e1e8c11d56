"""Every analysis of one combination, and a summary of their results."""
