"""Plots against the input, with their extremes. The cursor is the present pose."""

import math
from collections.abc import Callable, Sequence
from itertools import cycle
from typing import Any

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import Qt
from PySide6.QtGui import QImage
from PySide6.QtWidgets import QCheckBox, QStackedWidget

from graphics.text import rich
from graphics.text.forces.notation import series_symbol
from gui.state.cycle import CachedCycle
from gui.state.document import Document
from gui.state.forces import solved_forces
from gui.state.viewing import Viewing
from gui.widgets.controls import SPRING, Picker, button, column, row, words
from gui.widgets.observer import Observer
from gui.widgets.table import Table
from solver.analysis.extremes import Extreme, extremes
from solver.analysis.jacobian import outputs
from solver.analysis.series import Series, input_series
from solver.model.errors import KinegonError
from solver.model.mechanism import Mechanism, Part
from solver.model.motion import Sweep
from solver.model.units import Dimension
from solver.statics.cycle import ForceSeries, force_extremes, force_series

_ORDERS = ("position", "velocity", "acceleration", "jerk")
_STYLES = (
    Qt.PenStyle.SolidLine,
    Qt.PenStyle.DashLine,
    Qt.PenStyle.DashDotLine,
    Qt.PenStyle.DashDotDotLine,
)
_ABSOLUTE, _FORCES = "absolute", "forces"
Plotted = Series | ForceSeries


def plotted(
    m: Mechanism, chosen: Sequence[Plotted] | None, forces: Sequence[ForceSeries] = ()
) -> list[Plotted]:
    """What the user has chosen; or else the output's rates, or with `forces` the main ones."""
    if chosen is not None:
        return [s for s in chosen if (s.exists_in(m) if isinstance(s, Series) else s in forces)]
    if not forces:
        return [Series(part, order) for part in outputs(m)[-1:] for order in (1, 2)]
    sizes = [s for s in forces[1:] if s.component == "size" and s.dimension is Dimension.FORCE]
    return [forces[0], *dict.fromkeys([*sizes[:1], *sizes[-1:]])]


class Plots(Observer):
    WATCHES = frozenset({"plotted", "plot_others", "practice", "hidden"})

    def __init__(self, document: Document, viewing: Viewing, export: Callable[[], object]) -> None:
        super().__init__(document, viewing)
        self.graphs = pg.GraphicsLayoutWidget()
        self.graphs.setAccessibleName("Plots")
        self.graphs.ci.setContentsMargins(2, 4, 6, 0)
        self.cursors: list[pg.InfiniteLine] = []
        self._plots: dict[Dimension, pg.PlotItem] = {}
        self._curves: dict[Plotted, pg.PlotDataItem] = {}
        self._marks: list[tuple[pg.PlotItem, Any]] = []
        self._built: object = None
        self._drawn: tuple[CachedCycle | None, bool] = (None, False)
        self._found: list[Extreme] = []
        self._parts: dict[str, Part] = {}
        self.part = Picker("What to plot", lambda _: self._offer())
        self.quantity, self.reference = Picker("Which of its values"), Picker("Relative to")
        for picker in (self.part, self.quantity, self.reference):
            picker.setMinimumContentsLength(11)
        self.others = QCheckBox("Other assemblies")
        self.others.setToolTip("Overlay the other assemblies, dotted")
        self.others.clicked.connect(lambda on: viewing.set(plot_others=on))
        self.add_button = button("Add", "Add this curve", self._add)
        self.table = Table("Extremes", ("Extreme", "Value", "At"), (15, 12))
        self.table.setToolTip("Click an extreme to move the mechanism there")
        self.table.setFixedWidth(326)
        self.table.cellClicked.connect(lambda line, _: self._go_to(self._found[line]))
        self.table.cellActivated.connect(lambda line, _: self._go_to(self._found[line]))
        self._message = words(wrap=True)
        self._message.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self._stack = QStackedWidget()
        self._stack.addWidget(self.graphs)
        self._stack.addWidget(self._message)
        controls = row(
            " Plot",
            self.part,
            self.quantity,
            self.reference,
            self.add_button,
            button("Clear", "Remove all curves", lambda: viewing.set(plotted=())),
            self.others,
            SPRING,
            button("Export…", "Save the plots as a picture, or their data as CSV", export),
            margin=3,
        )
        layout = row(column(controls, self._stack), self.table)
        layout.setStretch(0, 1)
        layout.setContentsMargins(0, 0, 4, 0)
        self.setLayout(layout)
        document.opened.connect(self._forget_choice)

    def _forget_choice(self) -> None:
        for picker in (self.part, self.quantity, self.reference):
            picker.offer([])

    @property
    def _forces(self) -> dict[str, ForceSeries]:
        """Those on offer, by their titles."""
        solved = solved_forces(self.document)
        found = force_series(solved.made.exact, True) if solved and solved.made else []
        return {series.title: series for series in found}

    @property
    def series(self) -> list[Plotted]:
        return (
            plotted(self.document.mechanism, self.viewing.now.plotted, [*self._forces.values()])
            if self.document.assembly
            else []
        )

    def picture(self) -> QImage:
        return self.graphs.grab().toImage()

    def _offer(self) -> None:
        m = self.document.mechanism
        parts = [Part("link", k) for k in m.moving_links] + [Part("slider", k) for k in m.sliders]
        parts += [Part("point", p) for p in m.points if p not in m.ground_points]
        self._parts = {f"{part.kind} {part.name}": part for part in parts}
        shown = [parts.index(series.part) for series in self.series if series.part in parts]
        forces = self._forces
        usual = -1 if forces and not self.viewing.now.plotted else shown[0] if shown else 0
        self.part.offer([*self._parts, *[_FORCES] * bool(forces)], default=usual)
        self.reference.setVisible(self.part.currentText() != _FORCES)
        if self.part.currentText() == _FORCES:
            self.quantity.offer(list(forces))
            self.quantity.setMinimumContentsLength(24)
            return
        self.quantity.setMinimumContentsLength(11)
        part = self._parts.get(self.part.currentText(), Part("link", ""))
        axes = ("", " x", " y") if part.kind == "point" else ("",)
        self.quantity.offer([order + axis for order in _ORDERS for axis in axes], default=len(axes))
        peers = m.points if part.kind == "point" else m.moving_links if part.kind == "link" else ()
        self.reference.offer(
            [_ABSOLUTE, *(f"relative to {name}" for name in peers if name != part.name)]
        )

    def _add(self) -> None:
        if self.part.currentText() == _FORCES:
            chosen = self._forces[self.quantity.currentText()]
            self.viewing.set(plotted=tuple(dict.fromkeys([*self.series, chosen])))
        elif part := self._parts.get(self.part.currentText()):
            order, *axis = self.quantity.currentText().split()
            reference = self.reference.currentText().partition("relative to ")[2] or None
            series = Series(
                part,
                _ORDERS.index(order),
                "size" if not axis else "x" if axis == ["x"] else "y",
                reference,
            )
            self.viewing.set(plotted=tuple(dict.fromkeys([*self.series, series])))

    def refresh(self) -> None:
        document, view, cached = self.document, self.viewing.now, self.document.cached_cycle
        if document.gesture is None:
            self._offer()
        message = self._obstacle(cached)
        self._message.setText(message)
        self._stack.setCurrentIndex(bool(message))
        if message or cached is None or cached.sweep is None:
            self._drawn, self._found = (None, False), []
            self.table.setRowCount(0)
            return
        shape = (
            self.series,
            document.display,
            view.dark,
            view.plot_others,
            view.hidden,
            input_series(document.mechanism),
            list(document.mechanism.links),
        )
        if shape != self._built:
            self._built, self._drawn = shape, (None, False)
            self._build()
        # Extremes and overlays wait until a drag is over.
        settled = document.gesture is None
        if cached is not self._drawn[0] or (settled and not self._drawn[1]):
            self._drawn = cached, settled
            self._fill(cached, cached.sweep, settled)
        self.follow()

    def follow(self) -> None:
        for cursor in self.cursors:
            if not cursor.moving and self.document.assembly:
                cursor.setValue(self.document.assembly.position * self._per_input)

    def _obstacle(self, cached: CachedCycle | None) -> str:
        if self.viewing.now.practice:
            return "The plots are hidden while you practise."
        if cached is None:
            return "The plots appear when the mechanism assembles."
        if cached.cycle is None:
            return (
                "A driven point has no single range to plot against. Drive a link or a "
                "slider instead."
            )
        return "" if self.series else "Choose a value above, and press Add."

    @property
    def _per_input(self) -> float:
        return self.document.display.convert(1.0, input_series(self.document.mechanism).dimension)

    def _symbol(self, series: Plotted) -> str:
        if isinstance(series, ForceSeries):
            return series_symbol(self.document.mechanism, series)
        return self.document.display.notation.symbol(series, self.document.mechanism)

    def _colour(self, series: Plotted) -> str:
        m, (kind, name) = self.document.mechanism, series.part
        if isinstance(series, ForceSeries):
            return self.viewing.now.style.colour(m, series.quantity.on)
        link = (
            name
            if kind == "link"
            else m.sliders[name].link
            if kind == "slider"
            else next(reversed(m.links_at(name)), None)
        )
        return self.viewing.now.style.colour(m, link)

    def _build(self) -> None:
        """One plot for each unit."""
        style, display = self.viewing.now.style, self.document.display
        self.graphs.clear()
        self.graphs.setBackground(style.paper)
        self._plots, self._curves, self.cursors, self._marks = {}, {}, [], []
        x = input_series(self.document.mechanism)
        for dimension in dict.fromkeys(series.dimension for series in self.series):
            plot = self._plots[dimension] = self.graphs.addPlot(enableMenu=False)
            plot.setMouseEnabled(False, False)
            plot.hideButtons()
            plot.showGrid(True, True, 0.12)
            legend = plot.addLegend(
                offset=(-4, 2), labelTextColor=style.ink, labelTextSize="11pt", colCount=4
            )
            for side, text in (
                (
                    "bottom",
                    f"{rich.html(display.notation.symbol(x))} ({display.unit(x.dimension)})",
                ),
                ("left", display.unit(dimension)),
            ):
                axis = plot.getAxis(side)
                axis.enableAutoSIPrefix(False)
                axis.setPen(style.grey)
                axis.setTextPen(style.ink)
                axis.setLabel(text, color=style.ink)
            mine = [series for series in self.series if series.dimension is dimension]
            for series, line in zip(mine, cycle(_STYLES), strict=False):
                curve = self._curves[series] = plot.plot(
                    pen=pg.mkPen(
                        self._colour(series), width=2 * self.devicePixelRatioF(), line=line
                    ),
                    connect="finite",
                    antialias=True,
                )
                legend.addItem(curve, rich.html(self._symbol(series)))
            cursor = pg.InfiniteLine(
                movable=True,
                pen=pg.mkPen(style.ink, width=2),
                hoverPen=pg.mkPen(style.alarm, width=4),
            )
            cursor.setCursor(Qt.CursorShape.SizeHorCursor)
            cursor.sigDragged.connect(self._cursor_dragged)
            cursor.sigPositionChangeFinished.connect(self._cursor_dropped)
            plot.addItem(cursor, ignoreBounds=True)
            self.cursors.append(cursor)

    def _xy(self, series: Plotted, sweep: Sweep) -> tuple[Any, Any]:
        return sweep.input * self._per_input, series.curve(sweep) * self.document.display.convert(
            1.0, series.dimension
        )

    def _fill(self, cached: CachedCycle, sweep: Sweep, settled: bool) -> None:
        for plot, item in self._marks:
            plot.removeItem(item)
        self._marks = []
        for series, curve in self._curves.items():
            curve.setData(*self._xy(series, sweep))
        others = self._other_sweeps(cached) if settled and self.viewing.now.plot_others else []
        for series in self._curves:
            for other in others:
                pen = pg.mkPen(self._colour(series), width=1.5, line=Qt.PenStyle.DotLine)
                self._mark(
                    series,
                    pg.PlotDataItem(
                        *self._xy(series, other), pen=pen, connect="finite", antialias=True
                    ),
                )
        xs = sweep.input * self._per_input
        # The range leaves out the spikes at the ends, which grow without bound.
        inner = (abs(xs - (xs[0] + xs[-1]) / 2) <= 0.47 * (xs[-1] - xs[0])) | bool(
            cached.cycle and cached.cycle.full_turn
        )
        for dimension, plot in self._plots.items():
            ys = [self._xy(s, sweep)[1][inner] for s in self._curves if s.dimension is dimension]
            for other in others:
                trim = 0 if cached.cycle and cached.cycle.full_turn else len(other.input) // 4
                kept = slice(trim, len(other.input) - trim)
                ys += [
                    self._xy(s, other)[1][kept] for s in self._curves if s.dimension is dimension
                ]
            values = np.concatenate([*ys, [0.0]])
            low, high = (float(f(values[np.isfinite(values)])) for f in (np.min, np.max))
            if high - low < 1e-9:
                low, high = -1.0, 1.0
            plot.setRange(
                xRange=(xs[0], xs[-1]),
                yRange=(low - 0.08 * (high - low), high + 0.35 * (high - low)),
                padding=0.01,
            )
            turning = (
                input_series(self.document.mechanism).part.kind == "link" and xs[-1] - xs[0] > 170
            )
            plot.getAxis("bottom").setTickSpacing(
                *((90, 30) if turning and xs[-1] - xs[0] < 800 else ())
            )
        for cursor in self.cursors:
            cursor.setBounds((xs[0], xs[-1]))
        self._show_extremes(cached, settled and not self.viewing.now.hidden)

    def _other_sweeps(self, cached: CachedCycle) -> list[Sweep]:
        sweeps = [
            CachedCycle(other).sweep
            for _, other in (self.document.assembly or cached.assembly).others()[:4]
        ]
        return [sweep for sweep in sweeps if sweep is not None]

    def _mark(self, series: Plotted, item: Any) -> None:
        plot = self._plots[series.dimension]
        plot.addItem(item, ignoreBounds=True)
        self._marks.append((plot, item))

    def _show_extremes(self, cached: CachedCycle, wanted: bool) -> None:
        display, series = self.document.display, list(self._curves) if wanted else []
        motions = [one for one in series if isinstance(one, Series)]
        forces = [one for one in series if isinstance(one, ForceSeries)]
        found = extremes(cached.assembly, motions, cached.cycle) if motions else []
        if forces and cached.cycle:
            found += force_extremes(cached.assembly, forces, cached.cycle)
        series = [*motions, *forces]
        self._found = [extreme for ends in found for extreme in ends]
        self.table.setRowCount(len(self._found))
        dimension = input_series(self.document.mechanism).dimension
        space = "" if dimension.angular else " "
        for line, extreme in enumerate(self._found):
            one = series[line // 2]
            self.table.heading(
                line,
                f"{('min', 'max')[line % 2]} {self._symbol(one)}",
                self.viewing.now.style.readable(self._colour(one)),
            )
            value = (
                f"{display.number(round(extreme.value, 10), one.dimension, 6)} "
                f"{display.unit(one.dimension)}"
            )
            self.table.cell(
                line, 1, "unbounded" if math.isinf(extreme.value) else value, right=True
            )
            at = f"{display.convert(extreme.at, dimension):.3f}".replace("-", "−")
            self.table.cell(line, 2, f"{at}{space}{display.unit(dimension)}", right=True)
            low, high = found[line // 2]
            if abs(high.value - low.value) <= 1e-9 * max(abs(high.value), 1.0) < math.inf:
                self.table.cell(line, 2, "all", right=True)
            elif math.isfinite(extreme.value):
                mark = pg.ScatterPlotItem(
                    [extreme.at * self._per_input],
                    [display.convert(extreme.value, one.dimension)],
                    symbol=("t", "t1")[line % 2],
                    size=12,
                    brush=self._colour(one),
                    pen=self.viewing.now.style.ink,
                )
                mark.setCursor(Qt.CursorShape.PointingHandCursor)
                mark.sigClicked.connect(lambda *_, e=extreme: self._go_to(e))
                self._mark(one, mark)

    def _go_to(self, extreme: Extreme) -> None:
        self.document.move("Go to an extreme", lambda assembly: assembly.toward(extreme.at))

    def _cursor_dragged(self, cursor: pg.InfiniteLine) -> None:
        if self.document.gesture != "Move the input":
            self.document.begin("Move the input")
        if self.document.assembly is not None:
            self.document.pose(self.document.assembly.toward(cursor.value() / self._per_input))

    def _cursor_dropped(self) -> None:
        self.document.end()

    def sweep(self) -> Sweep:
        cached = self.document.cached_cycle
        if message := self._obstacle(cached):
            raise KinegonError(message)
        assert cached is not None and cached.sweep is not None
        return cached.sweep
