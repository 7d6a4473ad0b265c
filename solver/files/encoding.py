"""The one place where a file's bytes become text."""

import codecs
import locale
import os
import re
from pathlib import Path

from solver.model.errors import KinegonError

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def read_bytes(path: str | os.PathLike[str], limit: int) -> bytes:
    """A file's content, refused if it is over `limit` bytes."""
    try:
        with Path(path).open("rb") as file:
            data = file.read(limit + 1)
    except FileNotFoundError:
        raise KinegonError(f"There is no file {path}. Check its name and folder.") from None
    except (OSError, ValueError) as error:
        cause = getattr(error, "strerror", None) or error
        raise KinegonError(f"{path} cannot be read: {cause}. Choose another file.") from None
    if len(data) > limit:
        raise KinegonError(
            f"{path} is larger than the limit of {limit / 1e6:g} MB. Is it the right file?"
        )
    return data


def decode(data: bytes) -> str:
    """Text with plain line ends, from UTF-8, UTF-16, UTF-32 or a Windows code page."""
    text = data.decode(_encoding(data), "replace").removesuffix("\x1a").lstrip("\ufeff")
    if re.search(r"[\x00-\x08\x0e-\x1f]", text):
        raise KinegonError("This is not a text file. Save it as plain text in UTF-8.")
    return text.replace("\r\n", "\n").replace("\r", "\n")


def _encoding(data: bytes) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    head = data[:400]
    if head.count(0) > len(head) / 4:
        return "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
    text = data.decode("utf-8", "replace")
    faults = text.count("\ufffd")
    # A stray byte does not undo a file that is plainly UTF-8.
    if 4 * faults <= len(text) - len(text.encode("ascii", "ignore")):
        return "utf-8"
    return _code_page(data)


def _code_page(data: bytes) -> str:
    """A file does not say which it has. Digits and keywords are the same in all of them."""
    if (own := locale.getencoding().lower()).startswith("cp") and own != "cp65001":
        return own
    if re.search(rb"(?<![\w\x80-\xff])[\xf9\xe1]_?\d", data):  # ω4 or α3
        return "cp1253"
    # Western words have an accent here and there; Cyrillic ones are high bytes throughout.
    return "cp1251" if re.search(rb"[\xc0-\xff]{4}", data) else "cp1252"
