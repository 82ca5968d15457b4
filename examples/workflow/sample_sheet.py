"""Reads the samples of a sample sheet: a heading, then a name and its files in each row."""

import os
import re
import sys
import unicodedata
from pathlib import Path
from typing import NamedTuple

from sheet_columns import NAME_THE_COLUMNS, file_columns, file_of, is_filled, name_column
from sheet_table import Row, SheetError, Table, Warn, read_table

# "#12" is a likely name for a sample, so a comment needs more than the sign.
COMMENT = re.compile(r"#(\s|#|$)|```")


class Sample(NamedTuple):
    name: str
    files: list[str]

    @property
    def argument(self) -> str:
        """As `telltale scan` takes it."""
        return f"{self.name}={','.join(self.files)}"


def first_file(table: Table, cells: list[str]) -> str | None:
    return next((cell for cell in cells if file_of(table, cell.strip())), None)


def is_filler(table: Table, row: Row) -> bool:
    """An empty row, a comment, or the heading again, as where two sheets were joined."""
    if any(row.cells) and not COMMENT.match(row.cells[0]) and row.cells != table.heading.cells:
        return False
    return not first_file(table, row.cells)


def refuse_lost_rows(table: Table, names_at: int) -> None:
    """Sorting can put rows above the heading, and a stray quote can make one cell of many rows."""
    for row in table.above + ([table.heading] if names_at else []):
        if not row.cell(0).startswith("#") and (file := first_file(table, row.cells)):
            raise SheetError(table.about(row, (
                f'"{file}" is a file, but is not below the heading, which seems to be line '
                f"{table.heading.line}. Put the heading first, or a # before this line"
            )))
    for row in [table.heading, *table.rows]:
        if row.last_line == row.line:
            continue
        for line in "\n".join(row.cells).split("\n"):
            if table.separator in line and first_file(table, line.split(table.separator)):
                raise SheetError(table.about(row, (
                    f'a quote runs on to line {row.last_line}, and hides "{line}". Close it, or remove it'
                )))


def refuse_beyond_the_locale(table: Table, row: Row, columns: list[int]) -> None:
    for cell in map(row.cell, columns):
        try:
            os.fsencode(cell)
        except UnicodeEncodeError:
            raise SheetError(table.about(row, (
                f"this locale cannot spell {cell!a}. Run with LC_ALL=C.UTF-8"
            ))) from None


def name_in(table: Table, row: Row, column: int, warn: Warn) -> str:
    name = row.cell(column).replace("\n", "")
    if not name:
        value = next(filter(None, row.cells))
        raise SheetError(table.about(row, (
            f'"{value}" has no name. Give one in {table.label(column)}, or remove the row'
        )))
    if set(name) & set("=/\0"):
        raise SheetError(table.about(row, f"the name {name!r} may have no =, / or NUL. Rename it"))
    if name != row.cell(column):
        warn(table.about(row, f'the name has a line break, and is read as "{name}"'))
    return name


def file_in(table: Table, row: Row, column: int) -> str:
    cell = row.cell(column)
    found = file_of(table, cell)
    file = found or str(table.path.parent / cell)
    if "," in file:
        fault = f'"{file}" may have no comma. Give each file a column of its own'
    elif "{" in file:
        fault = f'"{file}" may have no brace, which Snakemake takes for a wildcard. Rename it'
    elif os.path.isdir(file):
        fault = f'"{file}" is a folder. List its files'
    elif not found:
        fault = f'there is no file "{file}". Give its path from the folder of the sheet'
    else:
        return file
    if not found:
        fault += f'. If {table.label(column)} holds notes, head it "notes", or {NAME_THE_COLUMNS}'
    raise SheetError(table.about(row, fault))


def looks_of(name: str) -> str:
    return " ".join(unicodedata.normalize("NFC", name).split())


def print_warning(text: str) -> None:
    print(text, file=sys.stderr)


def read_sheet(path: Path, named: list[str] | None = None, warn: Warn = print_warning) -> list[Sample]:
    """Rows with one name are one sample. `named` has the headings of the files, if the user gave them."""
    table = read_table(path, warn)
    table = table._replace(rows=[row for row in table.rows if not is_filler(table, row)])
    names_at = name_column(table)
    refuse_lost_rows(table, names_at)
    if not table.rows:
        raise SheetError(f"{path}: there is no sample under the heading.")
    columns = file_columns(table, names_at, named or [], warn)

    samples: dict[str, Sample] = {}
    line_of: dict[str, int] = {}
    name_of: dict[str, str] = {}
    for row in table.rows:
        refuse_beyond_the_locale(table, row, [names_at, *columns])
        name = name_in(table, row, names_at, warn)
        files = [(at, file_in(table, row, at)) for at in columns if is_filled(table, row.cell(at))]
        if not files:
            raise SheetError(table.about(row, f'"{name}" has no file. Give it one, or remove the row'))
        for at, file in files:
            if file in line_of:
                raise SheetError(table.about(row, (
                    f'"{file}" is on line {line_of[file]} too. List it once or, '
                    f"if {table.label(at)} is not of samples, {NAME_THE_COLUMNS}"
                )))
            line_of[file] = row.line
        if (twin := name_of.setdefault(looks_of(name), name)) != name:
            warn(table.about(row, f"{name!a} and {twin!a} look alike, but are two samples"))
        samples.setdefault(name, Sample(name, [])).files.extend(file for _, file in files)
    return list(samples.values())
