"""What the fields for a damping ratio accept."""


def damping_ratio(value: float) -> str | None:
    return None if 0 <= value < 1 else "Give a ratio from 0 to below 1, such as 0.02 for 2 %."
