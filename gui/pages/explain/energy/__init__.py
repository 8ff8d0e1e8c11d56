"""Topics that show stability as energy."""
