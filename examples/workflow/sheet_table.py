"""Finds the table in a sample sheet, whatever its encoding, its separator and the lines above it."""

import codecs
import csv
import re
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

Warn = Callable[[str], None]

SEPARATORS = "\t;,"
EXCEL_SEPARATOR = re.compile(r'"?sep=(.)', re.I)
NAME_HEADING = re.compile(r"#? ?sample([\s_.-]?(id|name))?", re.I)
WORKBOOKS = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"


class SheetError(Exception):
    pass


class Row(NamedTuple):
    line: int
    last_line: int  # a cell in quotes may span several
    cells: list[str]

    def cell(self, column: int) -> str:
        return self.cells[column] if column < len(self.cells) else ""


class Table(NamedTuple):
    path: Path
    separator: str
    above: list[Row]
    heading: Row
    rows: list[Row]

    def about(self, row: Row, text: str) -> str:
        return f"{self.path}, line {row.line}: {text}."

    def label(self, column: int) -> str:
        heading = self.heading.cell(column)
        return f'column "{heading}"' if heading else f"column {column + 1}"


def wide_encoding(data: bytes) -> str | None:
    if data.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        return "utf-32"
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return "utf-16"
    if 0 in data[:2]:
        return "utf-16-le" if data[0] else "utf-16-be"
    return None


def read_lines(path: Path, warn: Warn) -> list[str]:
    data = path.read_bytes()
    if data.startswith(WORKBOOKS):
        raise SheetError(f"{path}: this is a workbook. Save it as CSV UTF-8.")
    if encoding := wide_encoding(data):
        try:
            data = data.decode(encoding).encode()
        except UnicodeDecodeError:
            raise SheetError(f"{path}: this is not text. Save it as CSV UTF-8.") from None

    # Line by line, since a sheet that two programs have added to can have two encodings.
    lines: list[str] = []
    guessed = 0
    for raw in data.splitlines(keepends=True):
        try:
            text = raw.decode("utf-8-sig")
        except UnicodeDecodeError:
            text = raw.decode("cp1252", errors="replace")
            guessed = guessed or len(lines) + 1
        lines += text.splitlines()
    if guessed:
        warn(
            f"{path}, line {guessed}: this is not UTF-8, so it is read as Windows-1252. "
            "If a name comes out wrong, save the sheet as CSV UTF-8."
        )
    return lines


def split(path: Path, lines: list[str], first: int, separator: str) -> list[Row]:
    reader = csv.reader((f"{line}\n" for line in lines), delimiter=separator, skipinitialspace=True)
    rows = []
    line = first
    try:
        for cells in reader:
            last_line = first + reader.line_num - 1
            rows.append(Row(line, last_line, [cell.strip() for cell in cells]))
            line = last_line + 1
    except csv.Error as error:
        raise SheetError(f"{path}, line {line}: {error}. Is a quote left open?") from None
    return rows


def read_table(path: Path, warn: Warn) -> Table:
    """The heading is the first line with a cell that says `sample`."""
    lines = read_lines(path, warn)
    declared = EXCEL_SEPARATOR.match(lines[0]) if lines else None
    separators = (declared[1] if declared else "") + SEPARATORS
    for at, line in enumerate(lines):
        for separator in [mark for mark in separators if mark in line] or [","]:
            (row,) = split(path, [line], at + 1, separator)
            if any(map(NAME_HEADING.fullmatch, row.cells)):
                heading, *rows = split(path, lines[at:], at + 1, separator)
                return Table(path, separator, split(path, lines[:at], 1, separator), heading, rows)
    for number, line in enumerate(lines, start=1):
        if line.strip():
            raise SheetError(
                f'{path}, line {number}: neither "{line[:60]}" nor a later line has the heading '
                '"sample". Put that above the names, and a comma or a tab between columns.'
            )
    raise SheetError(f'{path}: this is empty. It needs a heading, such as "sample,file", and rows.')
