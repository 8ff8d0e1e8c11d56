"""The window's part of an installer's check, frozen with the program and run if SIDESWAY_TOUR is set.

Pages, topics, the manual and the report are imported on use, so only using them shows that they were packed
whole. The tour goes through them all with the open project, writes the report beside it, and quits.
"""

import re
from collections.abc import Callable, Iterator
from pathlib import Path

from PySide6.QtCore import QEventLoop, QTimer
from PySide6.QtGui import QImage
from PySide6.QtWidgets import QApplication
from sidesway.gui.pages.framework.topic_page import TopicPage
from sidesway.gui.shell.window import MainWindow


def require(condition: object, fault: str) -> None:
    if not condition:
        raise RuntimeError(fault)


def wait_until(happened: Callable[[], object]) -> None:
    """The check that started the program limits its time."""
    loop, timer = QEventLoop(), QTimer(interval=20)
    timer.timeout.connect(lambda: happened() and loop.quit())
    timer.start()
    loop.exec()
    timer.stop()


def visit_pages(window: MainWindow) -> Iterator[str]:
    results = window.results
    for name, page in results.pages.items():
        results.turn_to(name)
        for topic in [each.title for each in page.topics] if isinstance(page, TopicPage) else [""]:
            if topic:
                page.choose(topic)
            elif not page.controller.current:
                page.solve()
            wait_until(lambda: not results.busy)
            place, controller = f"{name} {topic}".strip(), page.controller
            require(controller.fresh is not None, f"{place} has no result. {controller.error or ''}")
            window.repaint()
            yield place


def read_manual(window: MainWindow) -> Iterator[str]:
    from sidesway.gui.help.manual import Manual
    from sidesway.gui.help.pages import pages

    window.menus.actions["manual"].trigger()
    manual, pictures = window.findChild(Manual), set()
    for page in pages():
        manual.open_page(page)
        manual.repaint()
        pictures |= {
            page.parent / name for name in re.findall(r"!\[[^]]*]\((\S+)\)", page.read_text("utf-8"))
        }
    manual.close()
    require(pictures, "The manual has no pictures.")
    for picture in pictures:
        require(not QImage(str(picture)).isNull(), f"The manual's picture {picture.name} cannot be read.")
    yield f"manual: {len(pages())} pages, {len(pictures)} pictures"


def write_report(window: MainWindow, target: Path) -> Iterator[str]:
    from sidesway.gui.report.dialog import ReportDialog

    window.menus.actions["report"].trigger()
    dialog = window.findChild(ReportDialog)
    for name, box in dialog.parts.items():
        require(box.isEnabled(), f"The project has nothing for the report's part '{name}'.")
        box.setChecked(True)
    dialog.show_after.setChecked(False)
    dialog._choose_target = lambda: target  # the system's own file dialog cannot be answered from here
    faults = []
    dialog.runner.failed.connect(faults.append)
    dialog.finished.connect(lambda: faults.append(None))
    dialog.save.click()
    wait_until(lambda: faults)
    require(faults == [None], f"The report was not written. {faults[0]}")
    yield f"report: {len(dialog.parts)} parts"


def tour(window: MainWindow, project: Path) -> Iterator[str]:
    yield from visit_pages(window)
    yield from read_manual(window)
    yield from write_report(window, project.with_suffix(".pdf"))


def arrange() -> None:
    """Take the tour once the window has started. Its steps go to a text file beside the project."""
    start = MainWindow.start

    def start_and_tour(window: MainWindow, project: Path) -> None:
        start(window, project)
        with project.with_suffix(".txt").open("w", encoding="utf-8") as steps:
            try:
                for step in tour(window, project):
                    print(step, file=steps, flush=True)
                print("finished", file=steps)
            except Exception as error:
                print(f"{type(error).__name__}: {error}", file=steps)
        window.close()
        QApplication.exit()

    MainWindow.start = start_and_tour
