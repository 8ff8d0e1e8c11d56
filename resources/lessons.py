"""Examples that open on the view that they are about, with what to try there."""

from dataclasses import dataclass
from pathlib import Path

from . import EXAMPLES


@dataclass(frozen=True)
class Lesson:
    title: str
    example: str
    page: str
    topic: str  # of a page that has topics
    advice: str
    nodes: tuple[str, ...] = ()  # selected as it opens

    @property
    def path(self) -> Path:
        return EXAMPLES / f"{self.example}.sway"


LESSONS = {
    "Lessons on Motion": (
        Lesson(
            "Frequencies under load",
            "floor-mass",
            "motion",
            "Natural frequencies",
            "Click each mode to play it, then click along the plot: the frequency falls to zero at "
            "buckling. Press Change the Mass and count all of the imposed load: the period grows.",
        ),
        Lesson(
            "A pulsating load",
            "pulsating-portal",
            "motion",
            "Pulsating load",
            "Click inside the wide tongue, near 0.8 Hz, and then beside it: the sway grows, or dies away. "
            "Raise the damping ratio to 0.05, and the band at A = 1 closes.",
        ),
        Lesson(
            "Flutter of Beck's column",
            "becks-column",
            "motion",
            "Natural frequencies",
            "Click along the plot: the two lowest frequencies merge at 13.18, and the column flutters. "
            "Select the loaded joint and clear Follows the joint: it buckles at 1.62, eight times lower.",
        ),
        Lesson(
            "Fluid pressure on an arch",
            "pressure-arch",
            "buckling",
            "",
            "Under Pressure, which follows the arch, it buckles at 2.877: that is 8 EI/R³. Analyse the case "
            "Fixed direction: the same loads give 3.14, which is 9 % on the unsafe side.",
        ),
        Lesson(
            "Push an arch until it snaps",
            "shallow-arch",
            "motion",
            "Perturb and release",
            "Pushed gently, the arch rings down. Set Push to 200 mm, then 250 mm: it snaps to its other "
            "state. With a damping ratio of 0 it swings for ever, and the sum of its energies stays "
            "constant.",
        ),
    ),
    "Lessons on Energy and Theory": (
        Lesson(
            "One well becomes two",
            "rigid-strut",
            "explain",
            "Energy well",
            "Slide the load past critical: one well becomes two. Click either side of the hump to send the "
            "ball there.",
        ),
        Lesson(
            "A lopsided well",
            "guyed-strut",
            "explain",
            "Energy well",
            "Slide the load up: a hump passes through the well, from one side only. Choose the topic "
            "Bifurcation diagram: only a lean away from the guy has a peak.",
        ),
        Lesson(
            "Branches and imperfections",
            "propped-strut",
            "explain",
            "Bifurcation diagram",
            "Both sides of the branch fall, so any imperfection lowers the peak. Click a dot in the "
            "right-hand plot to see the strut at that peak.",
        ),
        Lesson(
            "Trial shapes",
            "trial-shapes",
            "explain",
            "Rayleigh-Ritz",
            "The load is EI/L², so the parabola gives 3 and the point load 2.5, against π²/4. Add terms and "
            "watch them fall. Press Sketch and drag points of the column: no shape gets below the line.",
        ),
        Lesson(
            "Amplification functions",
            "eccentric-column",
            "explain",
            "Stability functions of a member",
            "Set Curves to χ, ε and ξ, and type a load factor of 1. Raise it towards 3.28, and the member's "
            "dots climb the curves without limit.",
        ),
        Lesson(
            "The best angle for guys",
            "guyed-mast",
            "explain",
            "Sweep",
            "The factor is highest with the guys at 35.3° from horizontal. Tick Constant volume of "
            "material: longer guys are thinner, and the best angle becomes 45°.",
            nodes=("A", "C"),
        ),
    ),
}
