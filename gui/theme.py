"""The window's colours and icons, light and dark."""

import tomllib
from functools import lru_cache
from importlib.resources import files

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QIcon, QPainter, QPalette, QPixmap
from PySide6.QtSvg import QSvgRenderer
from PySide6.QtWidgets import QApplication

from graphics.look import Look, blend


def chrome(look: Look) -> str:
    """The colour behind the controls."""
    return "#282c33" if look.dark else "#f3f4f6"


def accent(look: Look) -> str:
    return "#56B4E9" if look.dark else "#0072B2"


def palette(look: Look) -> QPalette:
    made = QPalette(QColor("#363b44" if look.dark else "#f8f9fa"), QColor(chrome(look)))
    role = QPalette.ColorRole
    for colour, roles in (
        (
            look.ink,
            (role.WindowText, role.Text, role.ButtonText, role.ToolTipText, role.HighlightedText),
        ),
        (look.paper, (role.Base, role.ToolTipBase)),
        (chrome(look), (role.AlternateBase,)),
        (blend(accent(look), look.paper, 0.68), (role.Highlight,)),
        (accent(look), (role.Link, role.Accent)),
        (look.grey, (role.PlaceholderText,)),
    ):
        for each in roles:
            made.setColor(each, QColor(colour))
    for each in (role.WindowText, role.Text, role.ButtonText):
        made.setColor(
            QPalette.ColorGroup.Disabled, each, QColor(blend(look.ink, chrome(look), 0.6))
        )
    return made


def apply(look: Look) -> None:
    if QApplication.style().name() != "fusion":
        QApplication.setStyle("Fusion")
    wanted = palette(look)
    if (
        QApplication.palette().base() != wanted.base()
        or QApplication.palette().window() != wanted.window()
    ):
        QApplication.setPalette(wanted)
        # An empty tick box would vanish on the dark ground.
        wanted.setColor(QPalette.ColorRole.Base, QColor("#565d69" if look.dark else look.paper))
        QApplication.setPalette(wanted, "QCheckBox")  # type: ignore[arg-type]


def system_is_dark() -> bool:
    return QApplication.styleHints().colorScheme() == Qt.ColorScheme.Dark


@lru_cache(maxsize=1)
def _drawings() -> dict[str, str]:
    return tomllib.loads(files("resources").joinpath("icons.toml").read_text("utf-8"))


@lru_cache(maxsize=128)
def icon(name: str, dark: bool = False) -> QIcon:
    look = Look(dark)
    svg = (
        '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 24 24"><g fill="none" stroke="INK" '
        'stroke-width="1.6" stroke-linecap="round" stroke-linejoin="round">'
        f"{_drawings()[name]}</g></svg>"
    )
    side = 256 if name == "kinegon" else 48
    pixmap = QPixmap(side, side)
    pixmap.fill(Qt.GlobalColor.transparent)
    with QPainter(pixmap) as painter:
        QSvgRenderer(svg.replace("INK", look.ink).replace("PAPER", chrome(look)).encode()).render(
            painter
        )
    return QIcon(pixmap)
