import threading
import time

import pytest
from sidesway.core import ModelError
from sidesway.gui.base.worker import Runner


@pytest.fixture
def runner(qapp):
    threads = set(threading.enumerate())
    runner = Runner()
    yield runner
    runner.close()
    assert set(threading.enumerate()) <= threads


def endless(progress):
    while True:
        progress("working")
        time.sleep(0.002)


def test_a_job_runs_off_the_gui_thread(qtbot, runner):
    with qtbot.waitSignal(runner.finished) as finished:
        runner.submit(lambda progress: threading.current_thread())
    assert finished.args[0] is not threading.main_thread()


def test_the_newest_job_wins(qtbot, runner):
    heard, ran = [], []
    runner.finished.connect(heard.append)
    runner.failed.connect(heard.append)
    runner.submit(endless)
    runner.submit(lambda progress: ran.append("skipped"))
    runner.submit(lambda progress: "newest")
    qtbot.waitUntil(lambda: not runner.busy)
    assert (heard, ran) == (["newest"], [])


def test_an_answer_already_on_its_way_is_dropped(qtbot, runner):
    heard, done = [], threading.Event()
    runner.finished.connect(heard.append)
    runner.submit(lambda progress: done.set())
    done.wait()
    runner.submit(lambda progress: "new")
    qtbot.waitUntil(lambda: not runner.busy)
    assert heard == ["new"]


def test_closing_stops_a_running_job(qtbot, runner):
    with qtbot.waitSignal(runner.progressed):
        runner.submit(endless)
    runner.close()
    assert not any(thread.name == "sidesway-runner" for thread in threading.enumerate())


@pytest.mark.parametrize(("error", "raised"), [(ModelError("refused"), 0), (KeyError("bug"), 1)])
def test_only_unexpected_errors_are_raised_again(qtbot, runner, error, raised):
    def job(progress):
        raise error

    with qtbot.captureExceptions() as exceptions, qtbot.waitSignal(runner.failed) as failed:
        runner.submit(job)
    assert failed.args == [error]
    assert len(exceptions) == raised
