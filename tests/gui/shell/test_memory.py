"""Edits leave nothing of their analyses behind, and a report holds one combination's results at a time."""

import pytest
from canvas_gestures import drag
from frames import case
from main_window import settle, show
from msgspec.structs import replace
from sidesway.core import Combination
from sidesway.gui.report.options import Options, Source
from sidesway.gui.report.writing import write_report


@pytest.mark.parametrize(
    ("page", "name"),
    [
        ("buckling", "portal-pitched"),
        ("buckling", "bad-held-load"),
        ("response", "beam-column-eccentric"),
        ("response", "bad-past-critical"),
        ("path", "snap-through"),
        ("explain", "portal-pitched"),
    ],
)
def test_drags_leave_no_factors_and_no_old_results(qtbot, window, ledger, page, name):
    show(qtbot, window, frame := case(name))
    window.results.turn_to(page)
    x, y = frame.coordinates[1]
    size, held = max(abs(frame.coordinates).max() / 8, 0.1), []
    for _ in range(3):
        window.canvas.fit()
        made = ledger.made
        drag(window.canvas, (x, y), (x, y + size), before_release=lambda: settle(qtbot, window))
        assert window.document.frame != frame
        settle(qtbot, window)
        window.document.undo_stack.undo()
        settle(qtbot, window)
        assert ledger.made > made
        assert (len(ledger.factors), ledger.strays) == (0, 0)
        held.append(len(ledger.structures))
    assert held[2] <= held[1]


def test_a_report_frees_each_combination_before_the_next(qapp, ledger, tmp_path):
    frame = case("beam-column-eccentric")
    load = frame.load_cases[0].id
    factors = {"light": 0.5, "past critical": 1000.0, "design": 1.0}
    frame = replace(frame, combinations=tuple(Combination(name, {load: f}) for name, f in factors.items()))
    held = {}

    def progress(step):
        held.setdefault(step, len(ledger.structures))

    written = write_report(frame, Source("a"), Options(all_loads=True), tmp_path / "a.pdf", progress)
    assert any("Refused (second order)" in text for text in written.warnings)
    assert held["light: Drawing the diagrams"] > 0
    assert [held[f"{name}: Buckling"] for name in factors] == [0, 1, 1]  # only the structure that they share
    assert held["Laying out the pages"] == 0
    assert (len(ledger.factors), ledger.strays) == (0, 0)
