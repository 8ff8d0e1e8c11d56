"""Exact against converged finite elements on seeded random frames. Too long for CI.

    python benchmarks/campaign.py [FIRST_SEED [COUNT]]

By turns, a frame has ordinary or extreme stiffnesses, a very short member, or a twin that nearly repeats each
of its factors. Prints each frame that fails, then a tally, and exits 1 if any did.
"""

import sys
import traceback
import warnings
from collections import Counter
from pathlib import Path

import numpy as np
from sidesway.core import MechanismError, ModelError, buckle
from sidesway.core.analyses.buckling import finite_elements
from sidesway.core.analyses.buckling.result import BucklingResult
from sidesway.core.fem.structure.subdivision import DEGREE
from sidesway.core.linalg.guard import analysis
from sidesway.core.progress import no_progress

sys.path.insert(0, str(Path(__file__).parents[1] / "tests" / "support"))
from random_frames import campaign_frame
from sidesway.core.analyses.buckling.exact import stability_matrix
from sidesway.core.fem.elastic_model import ElasticModel
from sidesway.core.linalg.eigen.search import lowest_modes

MODES = 4
UNWARNED = 1e-7  # the most by which a factor may differ beyond the elements' own error estimate


def outcome(seed: int) -> str:
    frame = campaign_frame(seed)
    try:
        exact = buckle(frame, MODES)
    except MechanismError:
        return "refused: a mechanism"
    except ModelError as error:
        known = next(
            (words for words in ("held loads", "in shear", "Nothing holds") if words in str(error)), None
        )
        return f"refused: {known}" if known else f"FAILED to solve: {error}"
    if not all(
        np.isfinite(mode.nodes).all() and np.isfinite(mode.energy_share).all() for mode in exact.modes
    ):
        return "FAILED: a shape is not finite"
    try:
        meshed = buckle(frame, MODES, "fe")
    except ModelError as error:
        return f"FAILED by elements: {error}"
    shared = min(len(exact.modes), len(meshed.modes))
    excess = meshed.factors[:shared] / exact.factors[:shared] - 1
    if (excess < -UNWARNED).any():
        return f"FAILED: the exact method is too high or skips a mode, by {excess.min():.1e}"
    if any("not converged" in text for text in meshed.warnings):
        return against_graded_elements(exact)
    if len(exact.modes) != len(meshed.modes) and not any("in shear" in text for text in exact.warnings):
        return f"FAILED: {exact.factors} against {meshed.factors}"
    if (excess > (meshed.error_estimate or 0) + UNWARNED).any():
        return f"FAILED: elements higher by {excess.max():.1e}, estimated {meshed.error_estimate:.1e}"
    return "agree"


def against_graded_elements(exact: BucklingResult) -> str:
    """Every beam as elements of a high degree, short where it bends sharply: no stability functions."""
    if not exact.modes:
        return "elements have not converged, and there is no mode"
    reach = 1.00005 * exact.factors[-1]
    for acting in {mode.bracing.acting.tobytes() for mode in exact.modes}:  # ties may differ by mode
        own = [mode for mode in exact.modes if mode.bracing.acting.tobytes() == acting]
        with analysis():
            basis = ElasticModel(exact.frame).basis(own[0].bracing.acting)
            matrix = stability_matrix(basis, own[0].forces, reach, DEGREE + 4, all_polynomial=True)
            factors = lowest_modes(matrix, len(exact.modes), reach, no_progress).factors
        # With the lowest mode's ties, no factor may lie below that of the same rank in the list.
        skips = own[0] is exact.modes[0] and (factors < (1 - UNWARNED) * exact.factors[: len(factors)]).any()
        if skips or any(abs(factors / mode.factor - 1).min(initial=np.inf) > UNWARNED for mode in own):
            return f"FAILED: {exact.factors} against graded elements' {factors}"
    return "agree with graded elements; cubic ones lie above, and say that they have not converged"


def main(first: int = 0, count: int = 5000) -> int:
    warnings.simplefilter("error")
    finite_elements.FINEST = 128  # a slender rod would take thousands; graded elements then take over
    tally: Counter[str] = Counter()
    for seed in range(first, first + count):
        try:
            text = outcome(seed)
        except Exception:
            text = f"FAILED with {traceback.format_exc(limit=-2)}"
        if text.startswith("FAILED"):
            print(f"Seed {seed}: {text}", flush=True)
        tally["FAILED" if text.startswith("FAILED") else text] += 1
    for text, times in tally.most_common():
        print(f"{times:6}  {text}")
    return int("FAILED" in tally)


if __name__ == "__main__":
    sys.exit(main(*map(int, sys.argv[1:])))
