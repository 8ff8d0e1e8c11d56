"""The first- and second-order response: its page, its drawing on the frame and its tables."""
