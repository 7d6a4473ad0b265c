"""Help that works offline, and the About box."""

from importlib.resources import files

from PySide6.QtCore import QSize, Qt
from PySide6.QtWidgets import QDialog, QMessageBox, QTextBrowser, QWidget

from gui.widgets.controls import SPRING, button, column, row
from gui.widgets.keys import for_keyboard
from solver.version import VERSION


def show_help(parent: QWidget) -> None:
    dialog, text = QDialog(parent), QTextBrowser()
    dialog.setWindowTitle("Kinegon help")
    dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    text.setAccessibleName("Help")
    text.document().setDocumentMargin(14)
    text.setMarkdown(for_keyboard(files("resources").joinpath("help.md").read_text("utf-8")))
    dialog.setLayout(
        column(text, row(SPRING, button("Close", "Close the help", dialog.accept)), margin=8)
    )
    dialog.resize(QSize(760, 680).boundedTo(parent.size() * 0.95))
    dialog.show()


def show_about(parent: QWidget) -> None:
    box = QMessageBox(parent)
    box.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    box.setWindowTitle("About Kinegon")
    box.setIconPixmap(parent.windowIcon().pixmap(72))
    box.setText(
        f"<h3>Kinegon {VERSION}</h3><p>The velocity and acceleration polygons of any planar "
        "mechanism, beside the exact results.</p><p>Made with Qt for Python, pyqtgraph, NumPy and "
        "Shapely. The links' colours are Okabe and Ito's.</p>"
    )
    box.open()
