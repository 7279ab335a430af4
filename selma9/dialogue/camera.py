"""Which part of the paper is on the tube, as the user pans and zooms and as panels come and go."""

from dataclasses import replace

from selma9.exchange.workbench import Workbench
from selma9.network.diagram import Point
from selma9.paper.geometry import Box
from selma9.paper.plan import Plan
from selma9.paper.survey import survey
from selma9.paper.view import View, fitting
from selma9.picture import screen
from selma9.picture.look import symbol_box

# A drawing is not shrunk below this to make room for a panel.
SMALLEST_READABLE = 0.66
_ROOM_FOR_RINGS = _ROOM_FOR_NAMES = 10


class Camera:
    def __init__(self, bench: Workbench) -> None:
        self.view = View()
        self.window = screen.paper_above(screen.FLOOR)
        self._bench = bench
        self._plan = survey(bench.diagram, bench.catalogue)
        self._planned_for = (bench.diagram, bench.catalogue.edition)
        self._panel = 0.0
        self._before_panel: tuple[View, View] | None = None

    @property
    def plan(self) -> Plan:
        bench, plan = self._bench, self._plan
        diagram, edition = self._planned_for
        if diagram is not bench.diagram or edition != bench.catalogue.edition or plan.hurried > bench.on_trial:
            self._planned_for = (bench.diagram, bench.catalogue.edition)
            if edition == bench.catalogue.edition and plan.hurried <= bench.on_trial and plan.suits(bench.diagram):
                self._plan = replace(plan, diagram=bench.diagram)
            else:
                self._plan = survey(bench.diagram, bench.catalogue, plan, hurried=bench.on_trial)
        return self._plan

    @property
    def shows_all(self) -> bool:
        return all(self.window.encloses(symbol_box(site, self.view)) for site in self.plan.sites.values())

    @property
    def unobstructed(self) -> bool:
        return not self._panel

    def fit(self) -> None:
        """The drawing sits high if it can, so that it need not move when a plot opens below it."""
        bounds = self._bounds()
        if bounds is None:
            self.view = View()
            return
        window = screen.paper_above(screen.FLOOR + max(self._panel, screen.SLIDER_HEIGHT))
        self.view = fitting(bounds, window)
        if self.view.scale < SMALLEST_READABLE:
            # The names do not shrink with the drawing.
            self.view = fitting(bounds, window.grown(-_ROOM_FOR_NAMES))
        above_plot = screen.paper_above(screen.FLOOR + screen.PANEL_HEIGHT)
        if bounds.height * self.view.scale <= above_plot.height:
            self.view = fitting(bounds, above_plot, self.view.scale)

    def fit_if_lost(self) -> None:
        """Nobody should be left looking at bare paper."""
        if not any(self.window.holds(self.view.to_tube(site.centre)) for site in self.plan.sites.values()):
            self.fit()

    def zoom(self, factor: float, about: Point | None = None) -> None:
        """`about` is a point of the paper to keep still."""
        bounds = self._bounds()
        middle = self.view.to_tube(about or bounds.centre) if bounds else self.window.centre
        self.view = self.view.zoomed(factor, middle if self.window.holds(middle) else self.window.centre)

    def pan(self, dx: float, dy: float) -> None:
        self.view = self.view.panned(dx, dy)

    def reveal(self, box: Box) -> None:
        """Bring a part of the paper into view: with all the rest, if that stays readable."""
        bounds = self._bounds()
        if self.window.encloses(self.view.box_on_tube(box)):
            return
        if (
            bounds
            and bounds.encloses(box)
            and (whole := fitting(bounds, self.window, self.view.scale)).scale >= SMALLEST_READABLE
        ):
            self.view = self.view.revealing(bounds, self.window) if whole.scale == self.view.scale else whole
        self.view = self.view.revealing(box, self.window)

    def has_room_for(self, panel: float) -> bool:
        bounds = self._bounds()
        room = screen.paper_above(screen.FLOOR + panel).height
        return bounds is not None and room / bounds.height >= min(SMALLEST_READABLE, self.view.scale)

    def make_room(self, panel: float, subject: Box | None) -> None:
        """A panel of this height is open. A drawing that had to shrink for it grows again when it closes."""
        if panel == self._panel:
            return
        if self._before_panel and self._before_panel[1] == self.view:
            self.view = self._before_panel[0]
        self._before_panel = None
        self._panel, self.window = panel, screen.paper_above(screen.FLOOR + panel)
        bounds, before = self._bounds(), self.view
        if bounds is None or panel <= screen.SLIDER_HEIGHT:
            return
        all_seen = screen.paper_above(screen.FLOOR).grown(2 * _ROOM_FOR_RINGS).encloses(before.box_on_tube(bounds))
        if all_seen and bounds.height * before.scale <= self.window.height:
            self.view = before.revealing(bounds, self.window)
            return
        if all_seen and self.has_room_for(panel):
            self.view = fitting(bounds, self.window, before.scale)
        else:
            self.view = before.revealing(subject, self.window) if subject else before.panned(0, panel / 2)
        self._before_panel = (before, self.view)

    def _bounds(self) -> Box | None:
        bounds = self.plan.bounds
        return bounds and bounds._replace(right=bounds.right + _ROOM_FOR_RINGS)
