"""A cantilever to write reports of, and the text of a report."""

import unicodedata
from math import pi

from pypdf import PdfReader

COLUMN = {
    "format": "sidesway",
    "version": 1,
    "units": {"length": "m", "force": "kN"},
    "materials": [{"id": "steel", "E": 2e8}],
    "sections": [{"id": "s", "A": 0.01, "I": 1e-5}],
    "nodes": [{"id": "A", "x": 0, "y": 0}, {"id": "B", "x": 0, "y": 4}],
    "members": [{"id": "<b>x", "nodes": ["A", "B"], "section": "s", "material": "steel"}],
    "supports": [{"node": "A", "x": "fixed", "y": "fixed", "rz": "fixed"}],
    "load_cases": [{"id": "P", "loads": [{"type": "nodal", "node": "B", "fy": -100}]}],
}
_LIGATURES = {code: unicodedata.normalize("NFKC", chr(code)) for code in range(0xFB00, 0xFB05)}
EULER = pi**2 * 2e8 * 1e-5 / 8**2 / 100


def pages_of(path):
    return [" ".join(page.extract_text().translate(_LIGATURES).split()) for page in PdfReader(path).pages]
