"""Why a frame buckles, what would help, and where a deflection comes from."""
