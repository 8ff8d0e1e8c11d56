"""The element formulations."""
