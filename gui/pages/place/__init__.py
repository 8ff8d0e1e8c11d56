"""The page for failures that have only a place to show."""
