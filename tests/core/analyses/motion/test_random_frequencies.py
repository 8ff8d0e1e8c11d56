"""Natural frequencies of seeded random frames, against dense elements and under changes of description."""

import numpy as np
import pytest
from msgspec.structs import replace
from random_frames import solvable_frames
from scipy.linalg import eigh
from sidesway.core import LineLoad, NodalLoad, PointLoad, Units, buckle, vibrate
from sidesway.core.analyses.motion.curves import frequency_curves
from sidesway.core.fem.prepared import PreparedModel
from sidesway.core.model.conversion import convert_frame
from sidesway.core.model.edits.topology.split import split_members
from textbook import _FUNCTIONS, _W, _X, Textbook

SHARES = {"dead": 1.0, "live": 0.3}


class Moving(Textbook):
    """With a consistent mass matrix, of weights in kN and lengths in m."""

    def __init__(self, frame, pieces):
        self.weights = []
        self.carried = [(load, SHARES[case.id]) for case in frame.load_cases for load in case.loads]
        super().__init__(frame, pieces)
        self.M = np.zeros_like(self.K)
        for load, share in self.carried:
            if isinstance(load, NodalLoad):
                dofs = 3 * frame.node_index[load.node] + np.arange(2)
                self.weights.append((dofs, np.eye(2) * share * max(-load.fy, 0)))
        for dofs, block in self.weights:
            self.M[np.ix_(dofs, dofs)] += block / 9.80665

    def _element(self, member, length, turn, span, fields, loads):
        super()._element(member, length, turn, span, fields, loads)

        def add(s, weight):
            values = np.array([f(2 * (s - span[0]) / (span[1] - span[0]) - 1) for f in _FUNCTIONS])
            self.weights += [(dofs, (values * weight) @ values.T) for dofs in fields[:2]]

        def spread(start, end, per_length):
            if end > start:
                s = start + (end - start) * (_X + 1) / 2
                add(s, _W * (end - start) * length / 2 * per_length(s))

        def down(load, x, y):
            return -{"global": y, "projected": y * abs(turn[0, 0]), "local": turn[:, 1] @ [x, y]}[load.axes]

        spread(*span, lambda s: self._properties(member, s)[3])
        for load, share in (each for each in self.carried if getattr(each[0], "member", "") == member.id):
            if isinstance(load, PointLoad) and (load.at == span[0] or load.at == span[1] == 1):
                add(np.array([load.at]), share * max(down(load, load.fx, load.fy), 0))
            elif isinstance(load, LineLoad) and load.span[0] <= span[0] < load.span[1]:
                ends = share * down(load, np.resize(load.qx, 2), np.resize(load.qy, 2))
                line = np.polynomial.Polynomial.fit(load.span, ends, 1)
                zero = np.clip(line.roots()[0], *span) if ends.prod() < 0 else span[0]
                for part in ((span[0], zero), (zero, span[1])):
                    spread(*part, lambda s, line=line: np.maximum(line(s), 0))

    def frequencies(self, factor, modes):
        held, scaled = (self._solve(self.K, f)[1] for f in self.f.T)
        pencil = (self.free.T @ matrix @ self.free for matrix in (self.M, self.K + held + factor * scaled))
        return eigh(*pencil, eigvals_only=True)[::-1][:modes] ** -0.5 / (2 * np.pi)


def heavy(first, **options):
    """A frame with mass, and 60 % of its critical factor."""
    frame = replace(next(solvable_frames(1, first=first, **options))[1], mass=SHARES)
    return frame, 0.6 * buckle(frame, 1).factors[0]


@pytest.mark.parametrize("seed", [24, 35, 36, 48, 60, 81])
def test_an_independent_program_agrees(seed):
    frame, factor = heavy(seed, ties=False)
    found = vibrate(frame, 5, factor=factor).frequencies
    assert found == pytest.approx(Moving(frame, 3).frequencies(factor, 5), rel=1e-7)


@pytest.mark.parametrize("index", range(4))
def test_units_and_splitting_change_nothing_and_the_curves_agree(index):
    frame, _ = heavy(10 * index, extreme=index % 2 == 1)
    curves = frequency_curves(PreparedModel(frame), 3)
    beams = [member.id for member in frame.members if member.kind in ("beam", "rigid")]
    other = convert_frame(split_members(frame, dict.fromkeys(beams, (0.37,))), Units("in", "lbf"))
    result, changed = (vibrate(each, 3, factor=curves.factors[20]) for each in (frame, other))
    assert changed.frequencies == pytest.approx(result.frequencies, rel=1e-8)
    assert changed.total_mass == pytest.approx(result.total_mass)
    assert curves.squares[20] == pytest.approx(result.frequencies**2, rel=1e-4)
    assert curves.squares[-1, 0] == 0
