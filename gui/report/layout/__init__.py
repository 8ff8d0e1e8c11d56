"""Typesetting: headings, paragraphs, tables and drawings laid out on pages. It knows nothing of frames."""
