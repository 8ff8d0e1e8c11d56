"""Why the frame buckles, what to change, and how the answer was reached."""
