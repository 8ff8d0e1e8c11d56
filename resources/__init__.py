"""Data that ships with the program: examples, section tables, verification problems and icons."""

from pathlib import Path

FOLDER = Path(__file__).parent
EXAMPLES, VERIFICATION = FOLDER / "examples", FOLDER / "verification"

_EXAMPLES = {
    "Basics": ("portal", "euler-columns", "eccentric-column", "restrained-beam"),
    "Frames and Trusses": (
        "haunched-portal",
        "missing-fly-brace",
        "rod-braced-building",
        "pitched-portal",
        "braced-frame",
        "leaning-column",
        "roof-truss",
    ),
    "Rigid Struts and Springs": ("rigid-strut", "propped-strut", "guyed-strut", "rigid-chain", "rigid-mast"),
    "Large Displacements": ("elastica", "two-bar-truss", "lee-frame", "deep-arch", "pressure-arch"),
}
# Frames as they are designed. The rest are textbook problems.
DESIGNS = frozenset({"portal", "floor-mass", *_EXAMPLES["Frames and Trusses"]})
# The result page on which an example opens, where it is not about its lowest failure.
OPENING_PAGES = {
    **dict.fromkeys(("portal", "leaning-column"), "buckling"),
    **dict.fromkeys(("elastica", "two-bar-truss", "lee-frame", "deep-arch"), "path"),
}


def example_groups() -> dict[str, list[Path]]:
    """The example projects under their headings, in menu order."""
    return {heading: [EXAMPLES / f"{name}.sway" for name in names] for heading, names in _EXAMPLES.items()}


def examples() -> list[Path]:
    """The example projects in menu order, then the lessons' own. The first is shown at the first start."""
    plain = [path for paths in example_groups().values() for path in paths]
    return list(dict.fromkeys([*plain, *sorted(EXAMPLES.glob("*.sway"))]))
