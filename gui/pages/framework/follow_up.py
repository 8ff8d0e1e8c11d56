"""A controller whose job waits for the result of another."""

from typing import Any

from .controller import Controller, T

FOLLOW_UP_MS = 60  # how long a secondary job waits, so that the main result is drawn first


class FollowUp(Controller[T]):
    """A slower result that fills in once `leader` is at rest, so that it never holds the leader up."""

    obeys_live_solve = front_only = False  # the leader decides
    delay_ms = FOLLOW_UP_MS
    needs_result = True  # if not, it is enough that the leader is idle

    def __init__(self, leader: Controller[Any]) -> None:
        super().__init__(leader.scheduler)
        self.leader = leader
        leader.invalidated.connect(self._retry)
        leader.changed.connect(self.update)

    def may_start(self) -> bool:
        return super().may_start() and (self.leader.at_rest if self.needs_result else not self.leader.busy)

    def status_line(self) -> str:
        """Why there is no current value; empty if there is one."""
        if self.cancelled:
            return "Cancelled. F5 starts it anew."
        if self.error:
            return str(self.error)
        return "" if self.current else "F5 solves." if self.leader.waiting else "Solving…"

    def _retry(self) -> None:
        self.cancelled = False
        self.update()

    def _is_due(self) -> bool:
        return self.waiting and not self.cancelled

    def _expire(self) -> None:
        """Its job will follow the leader's, so the old value gets the usual grace."""
        self.runner.cancel()
        self._start_grace()
