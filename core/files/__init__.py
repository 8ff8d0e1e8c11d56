"""Reading and writing text, tables and files safely. Knows nothing of frames."""
