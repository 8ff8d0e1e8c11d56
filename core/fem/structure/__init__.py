"""A frame's members, sections and loads as arrays."""
