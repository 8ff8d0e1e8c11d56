"""Colours by their role, light and dark. Most hues are from Okabe and Ito's set for colour blindness."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cache

from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtGui import QColor, QGuiApplication, QPalette
from PySide6.QtWidgets import QApplication


@dataclass(frozen=True)
class Colours:
    background: str
    grid: str
    member: str
    ghost: str
    support: str
    load: str
    held: str
    shape: str
    selection: str
    text: str
    muted: str
    warning: str
    error: str
    panel: str
    border: str
    accent: str
    accent_wash: str
    warning_wash: str
    sections: tuple[str, ...]  # far apart with any kind of colour blindness
    yielding: tuple[str, ...]  # from a trace of yield to a whole section
    passing: tuple[str, ...]  # utilisations up to 1, the lowest first


LIGHT = Colours(
    background="#ffffff",
    grid="#e9ecf0",
    member="#26313d",
    ghost="#a9b2bd",
    support="#007a5a",
    load="#c44e00",
    held="#7a5c8f",
    shape="#0072b2",
    selection="#9b30ff",
    text="#1c232b",
    muted="#5b6570",
    warning="#8f5f00",
    error="#c8174b",
    panel="#f5f6f8",
    border="#d5dae0",
    accent="#0072b2",
    accent_wash="#d9eaf6",
    warning_wash="#fff3d6",
    sections=("#bb8800", "#332299", "#ee44bb", "#449966", "#990000", "#662244"),
    yielding=("#f2bc1b", "#f58a1f", "#e2501e", "#b5123a", "#650a3c"),
    passing=("#86c5ee", "#0a62b0", "#e6a100"),
)

DARK = Colours(
    background="#171b21",
    grid="#272e37",
    member="#dde3ea",
    ghost="#66717f",
    support="#35c29a",
    load="#f0783c",
    held="#c4a3db",
    shape="#56b4e9",
    selection="#f0e442",
    text="#e6eaef",
    muted="#a3adba",
    warning="#f2cc60",
    error="#ff8a8a",
    panel="#21272f",
    border="#3c4551",
    accent="#56b4e9",
    accent_wash="#1e3a4f",
    warning_wash="#352e19",
    sections=("#ff9922", "#1166ee", "#dd0088", "#11ffaa", "#777733", "#eebbff"),
    yielding=("#fff0a0", "#ffc53d", "#ff8c26", "#ff4d3d", "#ff2d95"),
    passing=("#2f6db5", "#8fdcff", "#ffb000"),
)

THEMES = ("system", "light", "dark")
_SCHEMES = {"system": Qt.ColorScheme.Unknown, "light": Qt.ColorScheme.Light, "dark": Qt.ColorScheme.Dark}


class ThemeSignals(QObject):
    changed = Signal()  # `colours()` gives others. Connect a QObject's method, which is let go with it.


@dataclass
class _InForce:
    name: str = "system"
    colours: Colours = LIGHT


_in_force = _InForce()


@cache
def signals() -> ThemeSignals:
    return ThemeSignals()


def colours() -> Colours:
    """The colours in force. Ask at each redraw instead of keeping the answer."""
    return _in_force.colours


@cache
def live_colour(role: str) -> QColor:
    """One colour object for a role, which changes with the theme, for icons that read it as they paint."""
    colour = QColor(getattr(colours(), role))
    signals().changed.connect(lambda: colour.setRgba(QColor(getattr(colours(), role)).rgba()))
    return colour


def theme_name() -> str:
    return _in_force.name


def set_theme(name: str) -> None:
    """Change to "light", "dark" or "system", which follows the desktop."""
    scheme = _SCHEMES[name]
    _in_force.name = name
    QGuiApplication.styleHints().setColorScheme(scheme)  # title bars and the system's own dialogs
    _follow_choice()


def apply_theme(app: QApplication) -> None:
    app.setStyle("Fusion")
    _paint_widgets()
    app.styleHints().colorSchemeChanged.connect(_follow_choice)
    _follow_choice()


@contextmanager
def styled_afterwards() -> Iterator[None]:
    """For building many widgets: under a style sheet, each is restyled whenever an ancestor gets a parent."""
    app = QApplication.instance()
    assert isinstance(app, QApplication)
    sheet = app.styleSheet()
    app.setStyleSheet("")
    try:
        yield
    finally:
        app.setStyleSheet(sheet)


def _system_is_dark() -> bool:
    return QGuiApplication.styleHints().colorScheme() == Qt.ColorScheme.Dark


def _follow_choice() -> None:
    dark = _system_is_dark() if _in_force.name == "system" else _in_force.name == "dark"
    wanted = DARK if dark else LIGHT
    if wanted is not _in_force.colours:
        _in_force.colours = wanted
        _paint_widgets()
        signals().changed.emit()


def _paint_widgets() -> None:
    app = QApplication.instance()
    if isinstance(app, QApplication):
        app.setStyleSheet("")  # going straight to another sheet restyles a widget once for each ancestor
        app.setPalette(_palette(colours()))
        app.setStyleSheet(_style_sheet(colours()))


def _palette(c: Colours) -> QPalette:
    palette = QPalette(QColor(c.grid if c is DARK else c.panel), QColor(c.panel))
    role = QPalette.ColorRole
    texts = (role.WindowText, role.Text, role.ButtonText, role.ToolTipText)
    for colour, roles in (
        (c.text, texts),
        (c.background, (role.Base, role.ToolTipBase, role.HighlightedText)),
        (c.panel, (role.AlternateBase,)),
        (c.muted, (role.PlaceholderText,)),
        (c.accent, (role.Highlight, role.Link, role.Accent)),
    ):
        for each in roles:
            palette.setColor(each, QColor(colour))
    palette.setColor(QPalette.ColorGroup.Disabled, role.Light, QColor(c.panel))  # no embossed text
    palette.setColor(QPalette.ColorGroup.Disabled, role.Highlight, QColor(c.grid))
    for each in (*texts, role.HighlightedText):
        palette.setColor(QPalette.ColorGroup.Disabled, each, QColor(c.ghost))
    return palette


def _outlines(c: Colours) -> str:
    """Fusion outlines controls with a darker shade of the window, which is lost when that is dark."""
    return f"""
        QCheckBox::indicator:unchecked, QRadioButton::indicator:unchecked,
        QAbstractItemView::indicator:unchecked {{
            width: 12px; height: 12px; border: 1px solid {c.ghost}; background: {c.background};
        }}
        QRadioButton::indicator:unchecked {{ border-radius: 7px; }}
        QRadioButton::indicator:checked {{
            width: 6px; height: 6px; border: 4px solid {c.accent}; border-radius: 7px;
        }}
        QCheckBox::indicator:unchecked:focus {{ border-color: {c.accent}; }}
        QMenu {{ background: {c.panel}; border: 1px solid {c.ghost}; }}
        QMenu::separator {{ height: 1px; margin: 2px 6px; background: {c.border}; }}
    """


def _style_sheet(c: Colours) -> str:
    return f"""
        {_outlines(c) if c is DARK else ""}
        QDialogButtonBox {{ dialogbuttonbox-buttons-have-icons: 0; }}
        QTreeView#shortcuts::item {{ padding: 2px 16px 2px 2px; }}
        QMenu {{ selection-background-color: {c.accent_wash}; selection-color: {c.text}; }}
        QLabel[tone="muted"] {{ color: {c.muted}; }}
        QLabel[tone="accent"] {{ color: {c.accent}; }}
        QLabel[tone="warning"] {{ color: {c.warning}; }}
        QLabel[tone="error"] {{ color: {c.error}; }}
        QLabel[tone]:disabled {{ color: {c.ghost}; }}
        QToolBar#commands {{
            background: {c.panel}; border: none; border-bottom: 1px solid {c.border};
            padding: 2px 4px; spacing: 2px;
        }}
        QToolBar#commands::separator {{ background: {c.border}; width: 1px; margin: 4px 5px; }}
        QToolButton[flat="true"] {{ border: 1px solid transparent; border-radius: 4px; padding: 2px 3px; }}
        QToolButton[tight="true"] {{ padding: 2px 0; }}
        QToolButton[flat="true"]:hover {{ background: {c.grid}; }}
        QToolButton[flat="true"]:focus {{ border-color: {c.ghost}; }}
        QToolButton[flat="true"]:checked {{ background: {c.accent_wash}; border-color: {c.accent}; }}
        QSplitter#area::handle {{ background: {c.border}; }}
        QStatusBar {{ border-top: 1px solid {c.border}; }}
        QStatusBar::item {{ border: none; }}
        QFrame#lesson {{ border-bottom: 1px solid {c.border}; }}
        QFrame#card {{ background: {c.background}; border: 1px solid {c.border}; border-radius: 6px; }}
        QFrame#findings {{ background: {c.warning_wash}; border-top: 1px solid {c.warning}; }}
        QFrame#findings QScrollArea, QWidget#finding_rows {{ background: {c.warning_wash}; }}
        QFrame#findings[calm="true"] {{ border-color: {c.border}; }}
        QFrame#findings[calm="true"], QFrame#findings[calm="true"] QScrollArea,
        QFrame#findings[calm="true"] QWidget#finding_rows {{ background: {c.panel}; }}
        QWidget#drawer_bar, QWidget#result_page {{ border-top: 1px solid {c.border}; }}
        QTableView#results {{
            border: 1px solid {c.border}; gridline-color: {c.grid};
            selection-background-color: {c.accent_wash}; selection-color: {c.text};
        }}
        QTableView#results::item {{ padding: 0 4px; }}
        QTableView#results::item:selected {{ background: {c.accent_wash}; }}
        QTableView#results QHeaderView::section {{
            background: {c.panel}; color: {c.muted}; padding: 2px 6px;
            border: none; border-bottom: 1px solid {c.border}; border-right: 1px solid {c.grid};
        }}
    """
