import numpy as np
import pytest
from PySide6.QtCore import QPointF
from sidesway.gui.widgets.plots import Plot, Series


@pytest.mark.parametrize("x_way", [1, -1])
@pytest.mark.parametrize("y_way", [1, -1])
def test_the_legend_keeps_off_the_curves(qtbot, x_way, y_way):
    plot, x = Plot("test"), np.linspace(0, 1, 40)
    qtbot.addWidget(plot)
    plot.resize(700, 260)
    curves = [(x_way * x, y_way * y) for y in (0 * x, x)]  # which leave one corner free
    plot.draw("x", "y", [Series(*curve, name=f"Mode {number}") for number, curve in enumerate(curves)])
    plot.show()
    plot.grab()
    item = plot.getPlotItem()
    points = [
        item.getViewBox().mapViewToScene(QPointF(*at)) for curve in curves for at in np.transpose(curve)
    ]
    assert not any(map(item.legend.sceneBoundingRect().contains, points))
