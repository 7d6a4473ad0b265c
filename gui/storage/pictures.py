"""Reads a photo or a scan."""

from pathlib import Path

from PySide6.QtCore import QBuffer, QByteArray, QMimeData, Qt
from PySide6.QtGui import QImage, QImageReader
from PySide6.QtWidgets import QFileDialog, QWidget

from solver.files.encoding import read_bytes
from solver.model import limits
from solver.model.errors import KinegonError

SUFFIXES = (".png", ".jpg", ".jpeg", ".bmp", ".webp", ".tif", ".tiff")
#: A larger picture is reduced to this, which is still a tenth of a millimetre on a sheet.
_LONGEST = 3000


def read_picture(path: str | Path) -> QImage:
    """The picture the right way up, as a phone's EXIF data has it."""
    buffer = QBuffer()
    buffer.setData(QByteArray(read_bytes(path, limits.PICTURE_BYTES)))
    reader = QImageReader(buffer)
    reader.setAutoTransform(True)
    size = reader.size()
    _check_size(size.width(), size.height())
    reader.setAllocationLimit(8 * limits.PIXELS // 2**20)
    image = reader.read()
    if image.isNull():
        raise KinegonError(
            f"{Path(path).name} is not a picture that can be read. Use a PNG or JPEG file."
        )
    return _reduced(image)


def _check_size(width: int, height: int) -> None:
    if width * height > limits.PIXELS:
        raise KinegonError(
            f"The picture is {width} × {height} pixels, over the limit of "
            f"{limits.PIXELS / 1e6:g} million. Make it smaller first."
        )


def _reduced(image: QImage) -> QImage:
    if max(image.width(), image.height()) <= _LONGEST:
        return image
    return image.scaled(
        _LONGEST,
        _LONGEST,
        Qt.AspectRatioMode.KeepAspectRatio,
        Qt.TransformationMode.SmoothTransformation,
    )


def picture_in(data: QMimeData | None) -> QImage:
    """The picture that was pasted or dropped."""
    for url in data.urls() if data else []:
        if url.isLocalFile():
            return read_picture(url.toLocalFile())
    image = QImage(data.imageData()) if data and data.hasImage() else QImage()
    if image.isNull():
        raise KinegonError("There is no picture to paste. Copy one first, or open its file.")
    _check_size(image.width(), image.height())
    return _reduced(image)


def ask_for_picture(parent: QWidget, title: str) -> QImage | None:
    patterns = " ".join(f"*{suffix}" for suffix in SUFFIXES)
    path, _ = QFileDialog.getOpenFileName(
        parent, title, "", f"Pictures ({patterns});;All files (*)"
    )
    return read_picture(path) if path else None
