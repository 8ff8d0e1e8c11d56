"""The rules that every result page inherits, tried on jobs that return their own inputs."""

from threading import Event

import pytest
from frames import columns
from msgspec.structs import replace
from sidesway.core import ModelError
from sidesway.gui.base.document import Document
from sidesway.gui.pages.framework.controller import Controller, FollowUp, Scheduler


def titled(title):
    return replace(columns(100), title=title)


class Echo:
    """Its job returns the model's title once `gate` is open, or refuses the title "bad"."""

    def __init__(self, source):
        super().__init__(source)
        self.gate, self.runs, self.in_front = Event(), 0, True
        self.gate.set()

    def job(self):
        self.runs += 1
        title, gate, publish = self.frame.title, self.gate, self.publisher()

        def work(progress):
            if title == "partial":
                publish("half")
            while not gate.wait(0.002):
                progress("Waiting")
            if title == "bad":
                raise ModelError("Refused.")
            return title

        return work


class Leader(Echo, Controller):
    pass


class Follower(Echo, FollowUp):
    pass


@pytest.fixture
def scheduler(qapp):
    document = Document(titled("first"))
    scheduler = Scheduler(document, document)
    yield scheduler
    scheduler.close()


@pytest.fixture
def edit(qtbot, scheduler):
    def edit(title):
        scheduler.document.apply("Edit", titled(title))
        qtbot.waitUntil(lambda: not scheduler.busy)

    return edit


def test_a_value_is_not_current_even_for_a_listener_that_hears_of_the_edit_first(scheduler, edit):
    seen = []
    scheduler.document.changing.connect(lambda: seen.append(leader.current))
    leader = Leader(scheduler)
    edit("a")
    assert (leader.value, leader.current) == ("a", True)
    edit("b")
    assert seen == [False, False]


def test_a_refusal_replaces_the_value(scheduler, edit):
    leader = Leader(scheduler)
    edit("a")
    edit("bad")
    assert (leader.value, leader.current, leader.why_no_value().detail) == (None, True, "Refused.")


@pytest.mark.parametrize("reason", ["behind", "live solve off", "too large"])
def test_a_result_that_may_not_run_is_outdated_until_it_is_asked_for(qtbot, scheduler, edit, reason):
    leader = Leader(scheduler)
    edit("a")
    if reason == "behind":
        leader.set_in_front(False)
    elif reason == "too large":
        leader.max_members = 0
    else:
        scheduler.toggle_live_solve()
    edit("b")
    assert (leader.value, leader.fresh, leader.outdated, leader.waiting) == ("a", None, True, True)
    leader.solve()
    qtbot.waitUntil(lambda: leader.fresh == "b")


def test_a_follow_up_waits_for_its_leader_and_for_the_end_of_a_drag(qtbot, scheduler):
    leader = Leader(scheduler)
    leader.follows_drag = True
    follower, document = Follower(leader), scheduler.document
    document.preview(titled("dragged"))
    qtbot.waitUntil(lambda: leader.current)
    assert follower.runs == 0
    document.apply("Move", document.frame)
    qtbot.waitUntil(lambda: follower.current)
    assert (follower.value, leader.runs, follower.runs) == ("dragged", 1, 1)


def test_a_cancelled_follow_up_starts_again_only_with_its_leader(qtbot, scheduler):
    leader = Leader(scheduler)
    follower = Follower(leader)
    follower.gate.clear()
    leader.solve()
    qtbot.waitUntil(lambda: follower.busy)
    follower.cancel()
    leader.changed.emit()
    assert not scheduler.busy and follower.status_line().startswith("Cancelled")
    follower.gate.set()
    leader.solve()
    qtbot.waitUntil(lambda: follower.fresh == "first")


def test_partial_values_outlive_a_cancel_but_not_an_edit(qtbot, scheduler, edit):
    leader = Leader(scheduler)
    leader.streams = True
    leader.gate.clear()
    scheduler.document.apply("Edit", titled("partial"))
    qtbot.waitUntil(lambda: leader.streamed)
    leader.cancel()
    assert (leader.value, leader.streamed, leader.current) == ("half", True, False)
    leader.set_in_front(False)
    edit("b")
    assert not leader.streamed
