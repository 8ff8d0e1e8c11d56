"""The Explain page: why the frame buckles, what to change, and how the result was reached."""
