"""Unit systems, and quantities as people read and type them."""
