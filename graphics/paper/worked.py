"""A worked solution to hand out: the problem, every step with its figure, and the loops."""

from collections.abc import Mapping

from graphics.canvas.board import Board
from graphics.canvas.figure import Figure, Frame, Stroke
from graphics.canvas.prose import column
from graphics.canvas.style import Style
from graphics.figures.mechanism import draw_mechanism
from graphics.figures.overlays import draw_loops
from graphics.figures.polygon import PolygonDrawing
from graphics.figures.steps import draw_construction_points, draw_step, step_parts
from graphics.paper.composition.booklet import HAIRLINE, PROSE, Booklet, later_room, write
from graphics.paper.composition.boxes import pane
from graphics.paper.composition.inking import inked
from graphics.paper.composition.scaling import PADS, fits, round_options
from graphics.paper.papers import A4, Paper
from graphics.paper.progress import Progress, unwatched
from graphics.paper.sheet import Sheet, add_drawings, wanted_scales
from graphics.paper.subject import LAYERS, Subject
from graphics.text import givens
from graphics.text.blocks import Heading, Paragraph
from graphics.text.display import TITLES
from graphics.text.steps import Narrator, step_blocks
from graphics.text.worked_loops import worked_loops
from solver.analysis.loops import vector_loops
from solver.model.scales import Scale
from solver.polygons.polygon import Step

#: The figures of the steps are small, so their symbols and labels are too.
_STYLE, _INSET_STYLE = Style(weight=0.62, text=2.8), Style(weight=0.5, text=2.5)
_PAD, _INSET_PAD = 20 + 15j, 22 + 17j
#: The width of the mechanism beside a step, and the height that puts three steps on an A4 page.
_INSET, _HEIGHT = 68.0, 66.0


def worked_solution(
    subject: Subject,
    paper: Paper = A4,
    chosen: Mapping[int, Scale] | None = None,
    progress: Progress = unwatched,
) -> Sheet:
    wanted, notes = wanted_scales(subject, paper, chosen or {})
    book = Booklet(paper, subject.mechanism.title, "Worked solution")
    book.text([*givens.inputs(subject.motion), *givens.dimensions(subject.motion)], "inputs")
    scales = add_drawings(book, subject, wanted, notes)
    book.turn()
    done, total = 0, len(subject.construction.steps) + 1
    for order in (1, 2):
        scale = _step_scale(subject, order, paper, wanted.get(order))
        lead = f"The figures of these steps are drawn at {subject.scale_words(scale)}."
        if scale != scales[order]:
            lead += (
                f" The lengths to draw are for the sheet's {subject.scale_words(scales[order])}."
            )
        if order in wanted and scale != wanted[order]:
            notes.append(
                f"The {TITLES[order].lower()} is too large to repeat for every step at the chosen "
                f"scale, so its steps are at {scale.typed(subject.display)}."
            )
        heading = column([Heading(TITLES[order]), Paragraph(lead, True)], book.width, PROSE)
        narrator = Narrator(subject.construction, order, subject.display, scales[order])
        equation = ""
        for index, step in enumerate(subject.construction.polygon(order).steps):
            progress(done, total)
            told = narrator.tell(step)
            words = column(step_blocks(told, index, equation), book.width, PROSE)
            figures = _figures(subject, order, index, scale, book.width)
            equation, done = told.equation.text, done + 1
            book.need(words.size.imag + figures.size.imag + heading.size.imag * (not index))
            if not index:
                book.put(heading, "text")
            book.put(words, "text")
            book.put(figures)
    _add_loops(book, subject)
    progress(total, total)
    return Sheet(book.finish(), scales, notes)


def draw_step_mechanism(board: Board, subject: Subject, step: Step) -> None:
    draw_mechanism(board, subject.layout, step_parts(step, subject.construction.pose.mechanism))
    draw_construction_points(board, subject.construction)
    draw_step(board, subject.construction, step, subject.display.notation)


def _step_scale(subject: Subject, order: int, paper: Paper, wanted: Scale | None) -> Scale:
    page = later_room(paper)
    if wanted and fits(subject.span(order, wanted) + _PAD, page - 60j):
        return wanted
    # A polygon with many vectors needs more room, and so does a larger paper deserve it.
    busy = sum(1 for _ in subject.construction.polygon(order).vectors) > 18
    height = _HEIGHT * (1.65 if busy else 1.0) * max(page.real / later_room(A4).real, 1.0)
    return next(subject.round_scales(order, complex(page.real - _INSET, height) - _PAD, paper))


def _figures(subject: Subject, order: int, index: int, scale: Scale, width: float) -> Figure:
    """The polygon as far as a step, beside the mechanism with what the step is about."""
    needed = subject.span(order, scale) + _PAD
    inset = _INSET if needed.real <= width - _INSET + 1e-6 else 0.0
    step = subject.construction.polygon(order).steps[index]
    # An image's step also shows the link as it was before it turned.
    height = max(needed.imag + 14 * (step.action == "image"), 60.0)
    figure = Figure(complex(width, height + 2))
    if inset:
        size = complex(inset, min(height, 75.0))
        board = Board(subject.bounds[0].fitted(size, _INSET_PAD), _INSET_STYLE)
        draw_step_mechanism(board, subject, step)
        figure.add(inked(board.finish()), 0.5j * (height - size.imag), LAYERS[0])
    size = complex(width - inset, height)
    board = Board(Frame(size, subject.bounds[order].centre, scale.per_mm), _STYLE)
    words = subject.scale_words(scale)
    board.note(words, size - 0.8j, _STYLE.grey, 0.85, 1.0)
    PolygonDrawing(board, subject.construction, order, subject.display.notation, upto=index).draw()
    figure.add(inked(board.finish()), inset, LAYERS[order])
    figure.shapes.append(Stroke((1j * (height + 1), complex(width, height + 1)), HAIRLINE))
    return figure


def _add_loops(book: Booklet, subject: Subject) -> None:
    sets = vector_loops(subject.assembly)
    if not sets:
        return

    def draw(board: Board, _: int) -> None:
        draw_mechanism(board, subject.layout, faded=subject.mechanism.moving_links)
        draw_loops(board, (vector for loops in sets for loop in loops for vector in loop))

    best = round_options(subject, 0, complex(book.width, 110), book.paper, PADS[0])[0]
    book.need(best.size.imag + 40)
    heading = Figure(complex(book.width, 9))
    write(heading, "The loop equations", 6j, 4.0, bold=True)
    book.put(heading, "text")
    book.put(pane(subject, 0, best.scale, complex(book.width, best.size.imag), draw))
    orders = (0, 1, 2, 3) if any(drive.jerk for drive in subject.mechanism.inputs) else (0, 1, 2)
    book.text(worked_loops(sets, subject.display, orders))
