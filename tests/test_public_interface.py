"""Offices keep scripts for years. Names may be added here, but none may go or change."""

import inspect
import json

from sidesway import core
from sidesway.cli import main
from sidesway.resources import VERIFICATION, examples


def test_public_names():
    model = "Frame Units Material Section Node Member Support Rectangle Circle Tube Box IShape"
    loads = "LoadCase NodalLoad PointLoad LineLoad SelfWeight Combination Imperfection"
    loads += " Temperature Prestress Settlement"
    model += " JointRestraint PointRestraint LineRestraint lateral_frame collapse check"
    model += " Haunch Tee Channel Angle Design"
    rest = "load save buckle static path lateral summary SideswayError FileError ModelError MechanismError"
    rest += " vibrate unstable_bands dynamic_stability"
    assert sorted(core.__all__) == sorted(f"{model} {loads} {rest}".split())
    assert all(hasattr(core, name) for name in core.__all__)


def test_buckle_signature():
    parameters = inspect.signature(core.buckle).parameters
    assert list(parameters)[:3] == ["frame", "modes", "method"]
    defaults = {"modes": 5, "method": "exact", "load": None, "elements": None}
    assert {name: parameters[name].default for name in defaults} == defaults


def test_import_json_keys(capsys, tmp_path):
    (tmp_path / "a.csv").write_text("0,0,0,4\n")
    assert main(["import", str(tmp_path / "a.csv"), "-o", str(tmp_path / "a.sway"), "--json"]) == 0
    keys = "load units warnings slack output nodes members plane join crossings layers backup"
    keys += " sheets sections unmatched_sections"
    assert set(json.loads(capsys.readouterr().out)) == set(keys.split())


def test_json_keys(capsys):
    assert main(["buckle", str(examples()[0]), "--json", "--all-loads"]) == 0
    result = json.loads(capsys.readouterr().out)
    common = {"load", "units", "warnings", "slack"}
    assert set(result) == common | {
        "scaling",
        "method",
        "elements",
        "error_estimate",
        "count",
        "sway_factor",
        "no_sway_below",
        "modes",
        "loads",
        "search",
    }
    assert set(result["units"]) == {"length", "force"}
    assert set(result["count"]) == {"modes", "below"}
    assert set(result["loads"][0]) == {"load", "factor", "refusal", "governs"}
    mode = result["modes"][0]
    assert set(mode) == {"factor", "kind", "drivers", "nodes", "members"}
    assert set(mode["members"]["left"]) == {"axial", "effective_length", "K", "K_meaningful", "energy_share"}


def test_sensitivity_json_key(capsys):
    assert main(["buckle", str(examples()[0]), "--json", "--sensitivity"]) == 0
    keys = "axial effective_length K K_meaningful energy_share sensitivity"
    for mode in json.loads(capsys.readouterr().out)["modes"]:
        assert set(mode["members"]["left"]) == set(keys.split())


def test_static_signature():
    parameters = inspect.signature(core.static).parameters
    assert list(parameters)[:2] == ["frame", "order"]
    assert (parameters["order"].default, parameters["load"].default) == (1, None)


def test_static_json_keys(capsys):
    assert main(["static", str(examples()[0]), "--json", "--order", "2", "--first-yield"]) == 0
    result = json.loads(capsys.readouterr().out)
    keys = "load units warnings slack order critical_factor nodes reactions members equilibrium"
    assert set(result) == {*keys.split(), "estimated_amplification", "first_yield", "search"}
    assert set(result["equilibrium"]) == {"loads", "reactions", "foundation", "second_order", "error"}
    assert set(result["first_yield"]) == {"factor", "member", "unchecked"}
    member = result["members"]["left"]
    maxima = {f"max_{name}{end}" for name in ("moment", "deflection", "stress") for end in ("", "_at")}
    assert set(member) == maxima | {"energy", "amplification"}
    assert set(member["energy"]) == {"bending", "shear", "axial"}


def test_lateral_signature_and_json_keys(capsys):
    assert inspect.signature(core.lateral).parameters["load"].default is None
    assert main(["lateral", str(examples()[0]), "--json"]) == 0
    result = json.loads(capsys.readouterr().out)
    assert set(result) == {"load", "units", "warnings", "slack", "unheld_joints", "members", "search"}
    assert set(result["members"]["left"]) == {"factor", "critical_moment", "kind", "not_checked"}


def test_lateral_frame_signature_and_json_keys(capsys):
    parameters = inspect.signature(core.lateral_frame).parameters
    assert list(parameters)[:2] == ["frame", "modes"]
    assert (parameters["modes"].default, parameters["load"].default) == (5, None)
    portal = VERIFICATION / "spatial-portal.sway"
    assert main(["lateral", str(portal), "--frame", "--json"]) == 0
    result = json.loads(capsys.readouterr().out)
    keys = "load units warnings slack scaling error_estimate count bar_buckling modes search"
    assert set(result) == set(keys.split())
    assert set(result["count"]) == {"modes", "below"}
    mode = result["modes"][0]
    assert set(mode) == {"factor", "kind", "drivers", "nodes", "members", "segments"}
    assert all(set(member) == {"energy_share", "critical_moment"} for member in mode["members"].values())
    keys = "member start end length critical_moment axial energy_share"
    assert set(mode["segments"][0]) == set(keys.split())


def test_path_signature_and_json_keys(capsys):
    parameters = inspect.signature(core.path).parameters
    assert list(parameters)[:3] == ["frame", "watch", "until"]
    assert [parameters[name].default for name in ("watch", "until", "load")] == [None] * 3
    strut = next(file for file in examples() if file.stem == "rigid-strut")
    assert main(["path", str(strut), "--json"]) == 0
    result = json.loads(capsys.readouterr().out)
    keys = "load units warnings slack watch until complete linearised_factor points critical slack_take_up"
    assert set(result) == {*keys.split(), "search"}
    assert set(result["points"][0]) == {"factor", "displacement", "unstable_modes"}
    assert set(result["critical"][0]) == {"kind", "factor", "displacement", "branch"}


FAILURE_KEYS = {"factor", "kind", "load", "members", "nodes"}
PORTAL = str(next(file for file in examples() if file.stem == "pitched-portal"))


def test_summary_attributes_and_json_keys(capsys):
    kinds = {"in_plane", "snap_through", "out_of_plane", "first_yield", "bar_buckling", "nonlinear_buckling"}
    kinds |= {"collapse", "flutter"}
    found = core.summary(core.load(PORTAL))
    assert found.loads[found.lowest.load][found.lowest.kind] == found.lowest.factor
    assert all(isinstance(warning, str) for warning in found.warnings)
    assert main(["summary", PORTAL, "--json"]) == 0
    result = json.loads(capsys.readouterr().out)
    assert set(result) == {
        "load",
        "units",
        "warnings",
        "slack",
        "loads",
        "lowest",
        "ladder",
        "open",
        "out_of_plane_model",
        "details",
        "design",
    }
    assert set(result["lowest"]) == set(result["ladder"][0]) == FAILURE_KEYS
    load = result["lowest"]["load"]
    assert set(result["loads"][load]) == set(result["details"][load]) == set(found.loads[load]) == kinds
    keys = "members nodes note none_below caveat unheld_joints provisos"
    assert set(result["details"][load]["in_plane"]) == set(keys.split())


def test_search_json_keys(capsys):
    assert main(["buckle", PORTAL, "--json"]) == 0
    search = json.loads(capsys.readouterr().out)["search"]
    assert set(search) == {"complete", "lower", "open"}
    assert set(search["lower"][0]) == FAILURE_KEYS


def test_envelope_json_keys(capsys):
    assert main(["static", PORTAL, "--envelope", "--no-search", "--json"]) == 0
    result = json.loads(capsys.readouterr().out)
    keys = (
        "load units warnings slack order complete included refused critical_factor members reactions search"
    )
    assert set(result) == set(keys.split())
    forces = {f"{name}{end}" for name in ("axial", "shear", "moment") for end in ("", "_loads", "_at")}
    assert all(set(member) == forces for member in result["members"].values())
    assert set(result["reactions"]["A"]) == {"fx", "fy", "mz", "fx_loads", "fy_loads", "mz_loads"}


def test_collapse_signature_and_json_keys(capsys):
    assert inspect.signature(core.collapse).parameters["load"].default is None
    frame = VERIFICATION / "collapse-six-storeys.sway"
    assert main(["collapse", str(frame), "--no-search", "--json"]) == 0
    result = json.loads(capsys.readouterr().out)
    keys = "load units warnings slack scaling factor complete ending error_estimate caveats first_yield"
    keys += " first_yield_member critical_factor imperfection elastic_members watch points peak hinges search"
    assert set(result) == set(keys.split())
    assert set(result["points"][0]) == {"factor", "displacement"}
    assert set(result["hinges"][0]) == {"member", "at", "factor", "after_peak"}


def test_check_signature_and_json_keys(capsys):
    assert inspect.signature(core.check).parameters["load"].default is None
    beam = str(VERIFICATION / "en-beam.sway")
    assert main(["check", beam, "--member", "m", "--json"]) == 0
    result = json.loads(capsys.readouterr().out)
    verdict = {"code", "verdict", "utilisation", "greatest_checked", "governing", "unchecked"}
    assert set(result) == verdict | {"load", "units", "warnings", "slack", "loads", "members", "working"}
    keys = "utilisation verdict greatest_checked clause check load place"
    keys += " compression_resistance moment_resistance not_checked"
    assert set(result["members"]["m"]) == set(keys.split())
    working = result["working"][0]
    assert set(working) == {"clause", "check", "utilisation", "load", "place", "note", "steps"}
    assert set(working["steps"][0]) == {"symbol", "value", "formula", "numbers", "result", "source"}
    assert main(["summary", beam, "--json"]) == 0
    assert set(json.loads(capsys.readouterr().out)["design"]) == verdict


def test_vibrate_signature_and_json_keys(capsys):
    parameters = inspect.signature(core.vibrate).parameters
    assert list(parameters)[:2] == ["frame", "modes"]
    assert [parameters[name].default for name in ("modes", "factor", "load")] == [5, 1, None]
    assert main(["vibrate", str(VERIFICATION / "vibrate-strut.sway"), "--json"]) == 0
    result = json.loads(capsys.readouterr().out)
    keys = "load units warnings slack scaling factor critical_factor total_mass count tightened lifted modes"
    assert set(result) == set(keys.split())
    assert set(result["count"]) == {"modes", "below"}
    assert set(result["modes"][0]) == {"frequency", "period", "participation_x", "participation_y", "nodes"}


def test_pulsating_signature_and_json_keys(capsys):
    parameters = inspect.signature(core.unstable_bands).parameters
    assert list(parameters)[:2] == ["frame", "amplitude"]
    assert [parameters[name].default for name in ("damping", "modes", "load")] == [0.02, 5, None]
    strut = str(VERIFICATION / "vibrate-pulsating.sway")
    assert main(["vibrate", strut, "--pulsating", "0.3", "--modes", "1", "--json"]) == 0
    result = json.loads(capsys.readouterr().out)
    keys = "load units warnings slack amplitude damping bands principal_band resonances searched frequencies"
    assert set(result) == {*keys.split(), "critical_amplitude"}
    assert result["damping"] == 0.02


def test_critical_signature_and_json_keys(capsys):
    assert inspect.signature(core.dynamic_stability).parameters["load"].default is None
    assert main(["vibrate", str(VERIFICATION / "vibrate-strut.sway"), "--critical", "--json"]) == 0
    result = json.loads(capsys.readouterr().out)
    keys = "load units warnings slack scaling critical conservative buckling_factor damped_factor searched_to"
    assert set(result) == set(keys.split())
    assert set(result["critical"]) == {"factor", "kind", "frequency"}
