"""What every result page builds on. It imports no page."""
