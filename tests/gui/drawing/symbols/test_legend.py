import numpy as np
import pytest
from msgspec.structs import replace
from PySide6.QtWidgets import QApplication
from sidesway.core import load
from sidesway.resources import EXAMPLES


def assert_legend_is_clear_of_the_frame(canvas):
    QApplication.processEvents()
    canvas.grab()
    stage = canvas.stage
    boxes = [box for text, box in stage.notes.placed if text.startswith(("Factored", "Self w"))]
    share = np.linspace(0, 1, 60)
    points = stage.camera.to_screen(np.stack([1 - share, share], axis=1) @ stage.scene.figure.chords)
    assert len(boxes) == 1 + bool(stage.scene.figure.loads.self_weight)
    assert not any(box.contains(x, y) for box in boxes for x, y in points.reshape(-1, 2).tolist())
    return points


@pytest.mark.parametrize("edited", [False, True])
@pytest.mark.parametrize("name", ["pitched-portal", "braced-frame"])
def test_a_view_that_shrinks_keeps_the_frame_above_the_legend(canvas, document, name, edited):
    document.reset(load(EXAMPLES / f"{name}.sway"))
    if edited:
        document.apply("Change title", replace(document.frame, title="Edited"))
    canvas.resize(900, 260)
    points = assert_legend_is_clear_of_the_frame(canvas)
    assert canvas.stage.camera.sees(points).all()


def test_the_legend_leaves_a_corner_that_the_frame_is_in(canvas, document):
    document.reset(load(EXAMPLES / "pitched-portal.sway"))
    camera = canvas.stage.camera
    canvas.stage.look(camera.panned(camera.size - (100, 10) - camera.to_screen((20, 0))))
    assert_legend_is_clear_of_the_frame(canvas)
