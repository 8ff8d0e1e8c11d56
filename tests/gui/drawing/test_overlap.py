"""Measures, in the window at 1366 x 768, that no text lies on other text, the frame or a tool's options."""

from collections import Counter
from itertools import combinations
from math import inf
from pathlib import Path

import numpy as np
import pytest
from main_window import open_page, rung, settle, show
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QImage, QPolygonF
from sidesway.core import load
from sidesway.gui.canvas.tool_options import Options
from sidesway.gui.drawing.painting.labels import Notes
from sidesway.gui.drawing.symbols.entries import Entry
from sidesway.gui.widgets.theme import colours
from sidesway.resources import EXAMPLES, VERIFICATION
from widget_gestures import visible

FAULTS = Path(__file__).parents[2] / "verification" / "faults"
TRUSSES = [VERIFICATION / "truss-uplift.sway", EXAMPLES / "roof-truss.sway"]
OTHERS = [FAULTS / "haunched-portal.sway", EXAMPLES / "braced-frame.sway"]


def collisions(canvas):
    canvas.grab()
    stage = canvas.stage
    notes, figure = stage.notes, stage.scene.figure
    shapes = [(text, notes.slanted.get(i) or QPolygonF(box)) for i, (text, box) in enumerate(notes.placed)]
    strips = [("options", QPolygonF(QRectF(strip.geometry()))) for strip in visible(canvas, Options)]
    found = [(a, b) for (a, one), (b, other) in combinations(shapes + strips, 2) if one.intersects(other)]
    share = np.linspace(0, 1, 200)
    points = stage.camera.to_screen(np.stack([1 - share, share], axis=1) @ figure.chords)
    points[stage.scene.slack] = np.nan  # a slack tie is drawn sagging, off its chord
    for index, (text, shape) in enumerate(shapes):
        corners = np.reshape(shape.boundingRect().getCoords(), (2, 2))
        if not stage.camera.sees(corners).all():
            found.append((text, "the edge"))
        near = np.argwhere(((points > corners[0]) & (points < corners[1])).all(axis=2))
        inside = (shape.containsPoint(QPointF(*points[row, at]), Qt.FillRule.OddEvenFill) for row, at in near)
        crossed = {figure.frame.members[row].id for (row, _), hit in zip(near, inside, strict=True) if hit}
        if len(crossed) > (index in notes.slanted):  # an axial force is written in a gap in its own member
            found.append((text, crossed))
    return found


def covered_ink(canvas, monkeypatch):
    """The captions and options under which something is drawn."""
    boxes = [("options", strip.geometry()) for strip in visible(canvas, Options)]
    with monkeypatch.context() as patch:
        patch.setattr(
            Notes, "caption", lambda _, __, text, ___, box, _indent: boxes.append((text, box.toRect()))
        )
        # A caption's own symbol is not under it.
        patch.setattr(Entry, "sample", property(lambda entry: entry[2] and (lambda *_: None)))
        patch.setattr(Notes, "write", lambda *_: None)
        patch.setattr(Notes, "write_like", lambda *_: False)
        canvas.stage.show_grid = False
        canvas.restyle()
        image = canvas.viewport().grab().toImage().convertToFormat(QImage.Format.Format_RGBA8888)
    canvas.restyle()
    pixels = np.frombuffer(image.constBits(), np.uint8).reshape(image.height(), -1, 4)[..., :3]
    paper = QColor(colours().background).getRgb()[:3]
    under = ((text, pixels[box.top() : box.bottom(), box.left() : box.right()]) for text, box in boxes)
    return [text for text, part in under if (abs(part.astype(int) - paper) > 20).any()]


def every_view(qtbot, window):
    for name, page in window.results.pages.items():
        if page not in window.results.views and not any(rung(window, kind) for kind in page.shows):
            continue
        open_page(qtbot, window, name)
        if name != "response":
            yield name
            continue
        for envelope in (True, False):
            for view in ("shape", "axial", "shear", "moment"):
                page.controller.choose(view=view, envelope=envelope)
                settle(qtbot, window)
                yield f"{view}, envelope {envelope}"


def open_frame(qtbot, window, path):
    window.resize(1366, 768)
    show(qtbot, window, load(path))
    qtbot.wait(20)


def assert_values_are_written_or_counted(window, view):
    notes = window.canvas.stage.notes
    plain = Counter(text for index, (text, _) in enumerate(notes.placed) if index not in notes.slanted)
    missing = (Counter(label.text for label in notes.labels if label.is_value) - plain).total()
    if missing:
        assert view.startswith(("path", "shear", "moment", "axial, envelope True")), view
        assert any(text.startswith(f"No room for {missing} more") for text in plain), view
    if view == "axial, envelope False":
        assert len(notes.slanted) >= len(window.document.frame.members) - 4


@pytest.mark.parametrize("path", TRUSSES + OTHERS, ids=lambda path: path.stem)
def test_nothing_collides_on_any_page_and_a_truss_has_its_values_written(qtbot, window, monkeypatch, path):
    """One window serves for all of this, because the analyses take most of the time."""
    monkeypatch.setattr("sidesway.gui.canvas.stage._MANY_LABELS", inf)  # or they take a moment to settle
    open_frame(qtbot, window, path)
    tables = next(iter(window.drawer.buttons))
    for view in every_view(qtbot, window):
        for drawer in (False, True):
            if drawer != window.drawer.is_open(tables):
                window.drawer.toggle(tables)
                qtbot.wait(10)
            for tool in ("tool_select", "tool_load"):
                window.document.draw_combination(True)
                window.menus.actions[tool].trigger()
                qtbot.wait(1)
                assert not collisions(window.canvas), (drawer, view, tool)
                if path in TRUSSES and tool == "tool_select":
                    assert_values_are_written_or_counted(window, view)
                assert not covered_ink(window.canvas, monkeypatch), (drawer, view, tool)
            window.menus.actions["tool_select"].trigger()


def test_the_label_of_a_failure_is_written_even_where_its_member_has_no_room(qtbot, window):
    open_frame(qtbot, window, FAULTS / "rods-two-storeys.sway")
    window.canvas.grab()
    assert any(text.startswith("Buckles sideways at") for text, _ in window.canvas.stage.notes.placed)
