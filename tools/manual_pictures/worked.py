"""The tutorial and the worked examples, step by step as their pages give them."""

from typing import Any

from canvas_gestures import click, drag
from counted_user import User
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QLineEdit
from studio import Pictures, Studio, scene
from widget_gestures import push, type_into, type_keys


def _generator(studio: Studio, kind: str, **values: Any) -> Any:
    dialog = User(studio, studio.window).generator(kind)
    dialog.form.set_values(values)
    dialog.form.changed.emit()
    return dialog


def _choose_fly_braces(studio: Studio, advice: Any) -> None:
    studio.settle()
    advice.offers.setCurrentItem(advice.offers.findItems("fly braces", Qt.MatchFlag.MatchContains)[0])


@scene("why-it-buckles", "stiffen")
def tutorial(studio: Studio) -> Pictures:
    studio.size(560)
    studio.run("tool_member")
    click(studio.canvas, (0, 0), (0, 4), (6, 4), (6, 0))
    push(studio.results.ladder.pin)
    studio.run("tool_load")
    type_into(studio.canvas.findChild(QLineEdit, "fy"), "-500")
    click(studio.canvas, (0, 4), (6, 4))
    studio.run("tool_select")
    studio.topic("Why it buckles")
    studio.close_table()
    yield studio.shot()
    type_into(studio.topic("What should I stiffen?").target, "4")
    studio.close_table()
    yield studio.shot()


@scene("generate", "portal-unbraced", "portal-check")
def portal(studio: Studio) -> Pictures:
    studio.size(720)
    values = {"span": 30.0, "height": 7.0, "columns": "IPE 600", "rafters": "IPE 500", "fly_braces": "None"}
    dialog = _generator(studio, "Haunched portal", **values)
    dialog.resize(1060, 500)
    yield studio.shot(dialog)
    push(dialog.accept_button)
    studio.settle()
    advice = studio.page("lateral").advice
    _choose_fly_braces(studio, advice)
    yield studio.shot()
    push(advice.apply)
    _choose_fly_braces(studio, advice)
    push(advice.apply)
    studio.page("check")
    yield studio.shot()


@scene("building-sway", "building-check")
def building(studio: Studio) -> Pictures:
    studio.size(680)
    studio.switch("labels", False)
    push(_generator(studio, "Braced building", storeys=3, rod_diameter=0.016).accept_button)
    studio.settle()
    studio.page("buckling")
    yield studio.shot()
    studio.page("check")
    yield studio.shot()


@scene("truss-uplift", "lightest")
def truss(studio: Studio) -> Pictures:
    studio.size(620)
    values = {"span": 24.0, "depth": 2.4, "panels": 8, "braced": "Top chord", "load": 6.0}
    push(_generator(studio, "Truss", **values).accept_button)
    dialog = studio.dialog("load_cases")
    type_keys("Dead\nSnow\nWind\n")
    dialog.reject()
    studio.window.activateWindow()
    studio.run("tool_load")
    for case, load in ("Snow", "-12"), ("Wind", "16"):
        studio.document.choose_case(case)
        type_into(studio.canvas.findChild(QLineEdit, "fy"), load)
        studio.run("fit")
        drag(studio.canvas, (1, 3), (23, 1.8))
    studio.run("tool_select")
    push((dialog := studio.dialog("load_cases")).side.generate)
    dialog.reject()
    studio.settle()
    yield studio.shot()
    studio.run("tool_restraint")
    click(studio.canvas, (6, 0), (12, 0), (18, 0))
    studio.run("tool_select")
    dialog = studio.dialog("lightest")
    studio.waitUntil(dialog.accept_button.isEnabled)
    dialog.resize(1180, 260)
    yield studio.shot(dialog)
