"""The manual's pictures are those that its script makes, and its worked examples quote the program.

To be quick, each example is analysed only under the combinations that govern it in its pictures.
"""

import re
from math import pi
from pathlib import Path

from frames import generated
from msgspec.structs import replace
from sidesway.core import LoadCase, NodalLoad, buckle, check, lateral_frame, summary
from sidesway.core.analyses.lateral.frame.bracing import where_to_brace
from sidesway.core.model.actions.kinds import with_guesses
from sidesway.core.model.edits.loading.generate import generate_combinations
from sidesway.core.model.restraints import JointRestraint
from sidesway.core.presentation.lateral.bracing import offer_title

ROOT = Path(__file__).parents[3]


def found_in(paths, pattern):
    return [each for path in paths for each in re.findall(pattern, path.read_text("utf-8"))]


def test_the_pages_the_script_and_the_folder_name_the_same_pictures():
    files = list(ROOT.glob("docs/pictures/*"))
    shown = found_in([ROOT / "README.md", *ROOT.glob("docs/*.md")], r"!\[.+\]\(.*?([\w-]+)\.png\)")
    scenes = found_in(ROOT.glob("tools/manual_pictures/*.py"), r"@scene\(([^)]*)\)")
    assert (
        sorted(re.findall(r"[\w-]+", " ".join(scenes))) == sorted({*shown}) == sorted(f.stem for f in files)
    )
    assert sum(file.stat().st_size for file in files) < 2.5e6


def quotes(heading, *words):
    sections = (ROOT / "docs" / "examples.md").read_text("utf-8").replace("**", "").split("## ")
    (text,) = (" ".join(section.split()) for section in sections if section.startswith(heading))
    assert [each for each in words if each not in text] == []


def only(frame, *numbers):
    names = [f"ULS {number}" for number in numbers]
    return replace(frame, combinations=tuple(c for c in frame.combinations if c.id.split(":")[0] in names))


def ladder(frame):
    return {failure.kind: f"{failure.factor:.4g}" for failure in summary(frame).ladder}


def test_the_haunched_portal():
    values = {"span": 30.0, "height": 7.0, "columns": "IPE 600", "rafters": "IPE 500", "fly_braces": "None"}
    frame = only(generated("Haunched portal", **values), 2)
    rungs, unbraced, factors = ladder(frame), check(frame), []
    for members in {"M2", "M3"}, {"M1", "M4"}:
        (offer,) = (each for each in where_to_brace(frame).offers if offer_title(each) == "2 fly braces")
        assert {brace.member for brace in offer.braces} == members
        frame = offer.frame
        factors.append(lateral_frame(frame, modes=1).factors[0])
    braced = check(frame)
    quotes(
        "A haunched portal",
        f"in its plane at {rungs['in_plane']} times",
        f"first yield at {rungs['first_yield']}.",
        f"out of its plane at {rungs['out_of_plane']}:",
        f"utilisation of {unbraced.utilisation:.3f}, so it {unbraced.verdict}",
        f"raise the factor to {factors[0]:.4g}.",
        f"raise it to {factors[1]:.4g}.",
        f"{braced.verdict}, at {braced.utilisation:.3f}.",
    )


def test_the_braced_building():
    thin, thick = (generated("Braced building", storeys=3, rod_diameter=each) for each in (0.016, 0.02))
    passing = check(only(thick, 5))
    quotes(
        "A rod-braced building",
        f"sways at {buckle(only(thin, 7), 1).factors[0]:.4g} times",
        f"yields at {ladder(only(thin, 6))['first_yield']}.",
        f"utilisation is {check(only(thin, 6)).utilisation:.3f},",
        f"a resistance of {pi * 16**2 / 4 * 355 / 1000:.4g} kN",
        f"rises to {ladder(only(thick, 6))['first_yield']},",
        f"{passing.verdict}, at {passing.utilisation:.2f}.",
    )


def truss(**sections):
    frame = generated("Truss", span=24.0, depth=2.4, panels=8, braced="Top chord", load=6.0, **sections)
    top = [node.id for node in frame.nodes if node.y]
    cases = [replace(frame.load_cases[0], id="Dead")]
    for name, load in ("Snow", -12.0), ("Wind", 16.0):
        cases.append(LoadCase(name, tuple(NodalLoad(node, fy=load) for node in top)))
    return generate_combinations(replace(frame, load_cases=with_guesses(cases)), "EN 1990 6.10")


def test_the_truss():
    chords, webs = "SHS 100x100x4", "SHS 90x90x4"
    sized, ties = truss(chords=chords, webs=webs), (JointRestraint(f"N{n}", z="fixed") for n in (3, 5, 7))
    result = check(only(replace(sized, restraints=(*sized.restraints, *ties)), 2, 7))
    quotes(
        "A roof truss",
        f"buckles at {lateral_frame(only(truss(), 7), modes=1).factors[0]:.4g}.",
        f"{chords} for the chords and {webs} for the web",
        f"{result.verdict}, at {result.utilisation:.3f}.",
    )
