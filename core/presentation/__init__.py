"""Results as sentences, tables and JSON, for the terminal, the window, the PDF and CSV. It needs no Qt."""
