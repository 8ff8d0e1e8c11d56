"""Static results drawn on the frame, for the window and the report."""
