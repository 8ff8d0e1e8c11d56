"""The report lists all that a checker needs to rebuild a member's ends and a support."""

from reports import COLUMN


def test_haunches_offsets_slips_and_lift_off_are_listed(report):
    ends = {"haunches": [{"length": 0.8, "h": 0.35}, None], "offsets": [[0, 0], [0.05, -0.2]]}
    changes = {
        "sections": [{"id": "s", "shape": {"type": "rectangle", "b": 0.1, "h": 0.2}}],
        "members": [COLUMN["members"][0] | ends | {"slips": ["fixed", 5000]}],
        "supports": [COLUMN["supports"][0] | {"lifts": True}],
    }
    text = " ".join(report(changes))
    for wanted in ("Haunch depth (mm)", "<b>x A 0.8 350 – – –", "<b>x B – – 0.05 -0.2 5000", "fixed 0 yes"):
        assert wanted in text.replace("−", "-")


def test_restraints_and_load_heights_are_listed(report):
    member = COLUMN["members"][0]["id"]
    changes = {
        "sections": [{"id": "s", "shape": {"type": "rectangle", "b": 0.1, "h": 0.2}}],
        "restraints": [
            {"node": "B", "z": 900},
            {"member": member, "at": 0.25, "z": "fixed", "twist": "fixed", "height": "+y"},
            {"member": member, "z": 100, "height": 0.12},
        ],
        "load_cases": [{"id": "P", "loads": [{"type": "line", "member": member, "qx": 7, "height": -0.08}]}],
    }
    text = " ".join(report(changes)).replace("−", "-")
    rows = "B held joint 900", "fly brace 0.25 fixed fixed +y", "sheeting 100 120", "global -80"
    for wanted in ("Bracing: as listed", *rows):
        assert wanted in text


def test_following_loads_and_mass_are_listed(report):
    loads = [
        {"type": "nodal", "node": "B", "fy": -7, "follows": True},
        {"type": "nodal", "node": "B", "fy": -9},
    ]
    text = " ".join(report({"load_cases": [{"id": "P", "loads": loads}], "mass": {"P": 0.3}}))
    for wanted in ("B 0 -7 0 yes", "B 0 -9 0 no", "× 0.3 count as mass", "as keeping their direction"):
        assert wanted in text.replace("−", "-")
