"""The dialog that picks a section from the catalogue, shared by the tools and the editors."""
