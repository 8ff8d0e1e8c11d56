from reports import COLUMN


def test_becks_column_flutters_and_is_never_said_not_to_buckle(report):
    """20.051 EI/L², and 10.94 with damping, where EI/L² is 1.25 times the load."""
    cases = [{"id": "P", "loads": [{"type": "nodal", "node": "B", "fy": -100, "follows": True}]}]
    materials = [COLUMN["materials"][0] | {"unit_weight": 77.0}]
    text = " ".join(report({"version": 2, "load_cases": cases, "materials": materials}))
    assert "Governing failure: flutter at 25.06" in text and "flutters at 13.67" in text
    assert "Two frequencies merge" in text and "does not buckle in its plane" not in text
