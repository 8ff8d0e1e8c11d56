"""Each result, on an example that shows it well."""

from sidesway.gui.base.document import Selection
from studio import Pictures, Studio, scene
from widget_gestures import push


@scene("window", "out-of-plane")
def out_of_plane(studio: Studio) -> Pictures:
    window = studio.window
    window.inspector.show()
    studio.size(640, 1366)
    studio.open("missing-fly-brace")
    yield studio.shot(window)
    window.inspector.hide()
    studio.size(800, results=False)
    yield studio.shot(studio.results.front.pane)


@scene("buckling", "forces", "collapse", "deflection", "all-combinations")
def portal(studio: Studio) -> Pictures:
    studio.size(600)
    studio.open("haunched-portal")
    studio.page("buckling")
    yield studio.shot()
    push(studio.page("response").controls.views["moment"])
    studio.shot()
    yield studio.shot(pointer=(22.5, 6.16))
    studio.size(680)
    studio.page("collapse")
    yield studio.shot()
    studio.size(560)
    studio.topic("Where a deflection comes from")
    studio.close_table()
    yield studio.shot()
    studio.size(600, results=False)
    studio.run("all_combinations")
    yield studio.shot(studio.results.combinations)


@scene("path")
def path(studio: Studio) -> Pictures:
    studio.size(620)
    studio.open("shallow-arch")
    studio.page("path")
    yield studio.shot()


@scene("matrices", "stability-functions", "convergence")
def method(studio: Studio) -> Pictures:
    studio.size(700)
    studio.open("portal")
    studio.topic("Stiffness matrices of the frame")
    yield studio.shot(studio.results.front.details)
    studio.document.select(Selection(members=frozenset({"left"})))
    studio.topic("Stability functions of a member")
    yield studio.shot()
    studio.document.select(Selection())
    studio.topic("Convergence and count")
    yield studio.shot()


@scene("sweep")
def sweep(studio: Studio) -> Pictures:
    studio.lesson("The best angle for guys")
    yield studio.shot()


@scene("energy-well")
def energy_well(studio: Studio) -> Pictures:
    well = studio.lesson("One well becomes two")
    well.level.setValue(well.level.maximum())
    well.timer.stop()
    yield studio.shot()


@scene("bifurcation")
def bifurcation(studio: Studio) -> Pictures:
    studio.lesson("Branches and imperfections")
    yield studio.shot()


@scene("ritz")
def ritz(studio: Studio) -> Pictures:
    studio.lesson("Trial shapes")
    yield studio.shot()


@scene("frequencies")
def frequencies(studio: Studio) -> Pictures:
    studio.lesson("Frequencies under load")
    yield studio.shot()


@scene("flutter")
def flutter(studio: Studio) -> Pictures:
    studio.lesson("Flutter of Beck's column")
    yield studio.shot()


@scene("pulsating")
def pulsating(studio: Studio) -> Pictures:
    studio.stop_clock(studio.lesson("A pulsating load"), 0)
    yield studio.shot()


@scene("release")
def release(studio: Studio) -> Pictures:
    studio.stop_clock(studio.lesson("Push an arch until it snaps"), 0)
    yield studio.shot()
