"""The dialogs for sections, materials and load cases."""
