"""The project file, importers, DXF export and the model as tables."""
