"""The out-of-plane check in the window."""
