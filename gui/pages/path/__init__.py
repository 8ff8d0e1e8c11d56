"""The equilibrium path: its page, its plot and its drawing on the frame."""
