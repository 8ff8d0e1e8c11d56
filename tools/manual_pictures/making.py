"""The tools and dialogs with which a model is made."""

import tempfile
from pathlib import Path

from canvas_gestures import click, scroll
from PySide6.QtCore import QPoint
from PySide6.QtGui import QPainter
from sidesway.gui.base.document import Selection
from sidesway.gui.catalogue.dialog import CatalogueDialog
from sidesway.gui.editors.importing import import_files
from studio import WIDTH, Pictures, Studio, scene
from widget_gestures import button, push, type_into, type_keys


@scene("member-tool", "support-tool", "load-tool", "array")
def tools(studio: Studio) -> Pictures:
    canvas = studio.canvas
    studio.without_results(400)
    studio.switch("grid", True)
    studio.run("tool_member")
    click(canvas, (0, 0), (0, 4), (6, 4))
    studio.run("fit")
    yield studio.shot(canvas, pointer=(6, 0))
    click(canvas, (6, 0))
    studio.run("tool_support")
    click(canvas, (0, 0))
    push(button(canvas, "Fixed"))
    click(canvas, (6, 0))
    yield studio.shot(canvas)
    studio.run("tool_load")
    push(button(canvas, "Distributed"))
    click(canvas, (3, 4))
    yield studio.shot(canvas)
    push(button(canvas, "Point"))
    studio.run("tool_select")
    studio.run("select_all")
    dialog = studio.dialog("array")
    type_keys("2")
    studio.shot()
    scroll(canvas, (19, 1), -2)  # room for the dialog
    picture = studio.shot(canvas, pointer=QPoint(1, 1))
    with QPainter(picture) as painter:
        painter.drawPixmap(0, 0, dialog.grab())
    yield picture


@scene("restraint-tool")
def restraints(studio: Studio) -> Pictures:
    canvas = studio.canvas
    studio.without_results(400)
    studio.open("missing-fly-brace")
    studio.document.choose_case("Dead")
    studio.switch("section_depth", True)
    studio.run("tool_restraint")
    push(button(canvas, "Fly brace"))
    studio.run("fit")
    apex, eaves = studio.document.frame.coordinates[[2, 3]]
    scroll(canvas, eaves, 3)
    yield studio.shot(canvas, pointer=canvas.to_screen(*(0.12 * apex + 0.88 * eaves)) + QPoint(0, 12))


@scene("inspector", "tables")
def editors(studio: Studio) -> Pictures:
    studio.window.inspector.show()
    studio.without_results(480)
    studio.open("haunched-portal")
    studio.switch("section_depth", True)
    studio.document.select(Selection(members=frozenset({"M2"})))
    yield studio.shot()
    studio.window.inspector.hide()
    studio.size(480, results=False)
    studio.run("members_table")
    yield studio.shot(studio.window.tables)


@scene("combinations")
def combinations(studio: Studio) -> Pictures:
    studio.without_results(500)
    studio.open("haunched-portal")
    dialog = studio.dialog("load_cases")
    dialog.resize(1160, 500)
    yield studio.shot(dialog)


@scene("catalogue")
def catalogue(studio: Studio) -> Pictures:
    CatalogueDialog(studio.document.frame.units, studio.window, print).open()
    dialog = studio.dialog()
    dialog.resize(WIDTH, 460)
    type_into(dialog.query, "ipe", end=None)
    yield studio.shot(dialog)


@scene("import")
def importing(studio: Studio) -> Pictures:
    rows = "x1 (m),y1,x2,y2,section\n0,0,0,5,HEA 240\n0,5,8,7,ipe300\n8,7,16,5,ipe300\n16,5,16,0,HEA 240\n"
    with tempfile.TemporaryDirectory() as folder:
        (path := Path(folder, "hall.csv")).write_text(rows)
        import_files(studio.document, studio.canvas, studio.window, [path])
        dialog = studio.dialog()
        dialog.resize(WIDTH, 440)
        yield studio.shot(dialog)


@scene("report")
def report(studio: Studio) -> Pictures:
    studio.without_results(500)
    studio.open("haunched-portal")
    dialog = studio.dialog("report")
    type_into(dialog.fields["date"], "2026-01-15", end=None)
    yield studio.shot(dialog)
