"""Beck's column has no buckling factor, which must not read as safe."""

from frames import example
from main_window import show
from msgspec.structs import replace


def test_without_mass_the_ladder_says_that_it_may_flutter(qtbot, window):
    frame = example("becks-column")
    show(qtbot, window, replace(frame, materials=(replace(frame.materials[0], unit_weight=0.0, fy=None),)))
    assert window.results.ladder.headline.text() == "It may flutter"
    assert not window.results.ladder.rungs
