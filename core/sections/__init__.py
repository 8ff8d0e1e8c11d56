"""Cross-sections and materials: shapes, their properties and the catalogue."""
