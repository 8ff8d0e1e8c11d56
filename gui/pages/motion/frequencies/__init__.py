"""Natural frequencies under load, and how they lead to buckling or flutter."""

from .topic import NaturalFrequencies

__all__ = ["NaturalFrequencies"]
