"""The ways to change a model, apart from the drawing tools."""
