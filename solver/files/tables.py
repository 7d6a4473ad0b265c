"""Reads a CSV file or a workbook into rows of text, however it was saved."""

import csv
import io
import os
import re
import warnings
import zipfile

from solver import limits
from solver.errors import KinegonError
from solver.files.text import decode, read_bytes

#: A row's line in the file, and its cells.
Row = tuple[int, list[str]]


def read_tables(path: str | os.PathLike[str]) -> list[list[Row]]:
    """The ways that a file can be read: a table for each sheet, or for each separator."""
    data = read_bytes(path, limits.ANSWERS_BYTES)
    try:
        if data.startswith(b"PK\x03\x04"):
            return _sheets(data)
        if data.startswith(b"\xd0\xcf\x11\xe0"):
            raise KinegonError("This is an old .xls workbook. Save it as .xlsx or CSV.")
        return text_tables(decode(data))
    except KinegonError as error:
        raise KinegonError(f"{path}: {error}") from None


def text_tables(text: str) -> list[list[Row]]:
    if text.count("\n") > limits.ROWS:
        raise _too_many()
    marks = [mark for mark in ",;\t|" if mark in text] or [","]
    return [_split(text, mark) for mark in marks]


def _too_many() -> KinegonError:
    return KinegonError(f"There are more than {limits.ROWS} rows. Split the file.")


def _cell(text: str) -> str:
    text = re.sub(r"[\u200b\ufeff]", "", text).strip()
    return re.sub(r'^=?["“„](.*)["”“]$|^\'(.*)', lambda m: m[1] or m[2] or "", text).strip()


def _split(text: str, mark: str) -> list[Row]:
    try:
        reader = csv.reader(
            io.StringIO(text), delimiter=mark, skipinitialspace=mark != "\t", strict=True
        )
        rows = [(reader.line_num, cells) for cells in reader]
    except csv.Error:
        # A stray quote must not swallow the rows after it, so each line is read alone.
        lines = (line[: limits.LINE_LENGTH] for line in text.split("\n"))
        rows = [
            (n, next(csv.reader([line], delimiter=mark), [])) for n, line in enumerate(lines, 1)
        ]
    return [
        (n, [_cell(c) for c in cells[: limits.COLUMNS]])
        for n, cells in rows
        if "".join(cells).strip()
    ]


def _sheets(data: bytes) -> list[list[Row]]:
    from openpyxl import load_workbook

    tables, count = [], 0
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            if sum(entry.file_size for entry in archive.infolist()) > 2 * limits.ANSWERS_BYTES:
                raise KinegonError(
                    f"The workbook unpacks to over {limits.ANSWERS_BYTES / 5e5:g} MB. Save its answers as CSV."
                )
        with warnings.catch_warnings(action="ignore"):
            for sheet in load_workbook(io.BytesIO(data), read_only=True, data_only=True).worksheets:
                sheet.reset_dimensions()
                rows = []
                for number, values in enumerate(sheet.iter_rows(values_only=True), 1):
                    if (count := count + 1) > limits.ROWS:
                        raise _too_many()
                    cells = ["" if v is None else _cell(str(v)) for v in values[: limits.COLUMNS]]
                    rows += [(number, cells)] if any(cells) else []
                tables.append(rows)
    except KinegonError:
        raise
    except Exception:  # A damaged workbook fails in many ways, deep inside its parsers.
        raise KinegonError(
            "This is not a readable .xlsx workbook. Save it again, or as CSV."
        ) from None
    return tables
