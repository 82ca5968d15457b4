"""Tells a sheet's columns of names, files and notes apart, and refuses where it cannot."""

import os
import re
import unicodedata
from pathlib import Path

from sheet_table import NAME_HEADING, Row, SheetError, Table, Warn

NOTES_HEADING = re.compile(r"(note|comment|remark|description)s?[\s_.-]?\d*", re.I)
FILES_HEADING = re.compile(
    r"(.*[\s_.-])?((file|filename|path|fast[aq]|fq|bam|cram)s?[\s_.-]?\d*|(r|reads?|mate)[\s_.-]?[12])",
    re.I,
)
SEQUENCE_FILE = re.compile(
    r".*\.(fast[aq]|f[aq]|fas|fna|ffn|fsa|mfa|gb|gbk|gbff|genbank|embl|gff3?|seq|[sb]am|cram"
    r"|b?gz|xz|zst|bz2)",
    re.I | re.S,
)
ROOTED_PATH = re.compile(r"(~|\.\.?|[A-Za-z]:|\\)?[/\\]\w|(s3|gs)://")

# What R, pandas and people write for nothing. Excel's #N/A is not here: it is a look-up that failed.
NOTHING = {"", "-", ".", "na", "n/a", "nan", "none", "null"}

NAME_THE_COLUMNS = "name the columns of files, as in --config file_columns=R1,R2"


def file_of(table: Table, cell: str) -> str | None:
    """The file that a cell names, allowing for how macOS, Windows and web pages spell it."""
    typed = cell.replace("\n", "")
    plain = typed.replace("\\", "/").replace("\N{NO-BREAK SPACE}", " ")
    accented = [unicodedata.normalize(form, plain) for form in ("NFC", "NFD")]
    for spelling in dict.fromkeys([typed, *accented]):
        if spelling and os.path.isfile(file := str(table.path.parent / spelling)):
            return file
    return None


def is_filled(table: Table, cell: str) -> bool:
    return cell.lower() not in NOTHING or bool(file_of(table, cell))


def is_folder_of_reads(table: Table, row: Row, cell: str) -> bool:
    """The folder that the row's own files are in is only a note, such as the name of their run."""
    folder = table.path.parent / cell
    if not os.path.isdir(folder):
        return False
    files = filter(None, (file_of(table, other) for other in row.cells))
    if any(Path(file).is_relative_to(folder) for file in files):
        return False
    return any(SEQUENCE_FILE.fullmatch(entry.name) for entry in folder.glob("*"))


def seems_a_file(table: Table, row: Row, cell: str) -> bool:
    return bool(
        file_of(table, cell)
        or SEQUENCE_FILE.fullmatch(cell)
        or ROOTED_PATH.match(cell)
        or is_folder_of_reads(table, row, cell)
    )


def filled_cells(table: Table, column: int) -> list[tuple[Row, str]]:
    return [(row, row.cell(column)) for row in table.rows if is_filled(table, row.cell(column))]


def holds_files(table: Table, column: int) -> bool:
    """One sign is enough, so that a column of mistyped files is an error, and never notes."""
    heading = table.heading.cell(column)
    if NOTES_HEADING.fullmatch(heading):
        return False
    return bool(FILES_HEADING.fullmatch(heading)) or any(
        seems_a_file(table, row, cell) for row, cell in filled_cells(table, column)
    )


def name_column(table: Table) -> int:
    headings = table.heading.cells
    found = [at for at, heading in enumerate(headings) if NAME_HEADING.fullmatch(heading)]
    if not found:
        raise SheetError(table.about(table.heading, 'a quote hides the heading "sample". Remove it'))
    first, *rivals = [at for at in found if headings[at].lower() == "sample"] or found
    for rival in rivals:
        if filled_cells(table, rival) and not holds_files(table, rival):
            raise SheetError(table.about(table.heading, (
                f'both "{headings[first]}" and "{headings[rival]}" could hold the names. '
                'Head one column "sample", and the other something else'
            )))
    return first


def named_columns(table: Table, names: list[str]) -> list[int]:
    headings = [heading.lower() for heading in table.heading.cells]
    for name in names:
        if name.lower() not in headings:
            raise SheetError(table.about(table.heading, (
                f'file_columns has "{name}", which is no heading. '
                f"Choose among: {', '.join(filter(None, table.heading.cells))}"
            )))
    wanted = {name.lower() for name in names}
    return [at for at, heading in enumerate(headings) if heading in wanted]


def refuse_files_among_notes(table: Table, column: int) -> None:
    for row, cell in filled_cells(table, column):
        if file_of(table, cell):
            raise SheetError(table.about(row, (
                f'"{cell}" is a file, but {table.label(column)} holds notes. '
                f"Move it to a column of files, or {NAME_THE_COLUMNS}"
            )))


def refuse_files_past_the_heading(table: Table) -> None:
    """Beside notes, they mean that a row has slipped, and its name may have slipped too."""
    for row in table.rows:
        for cell in row.cells[len(table.heading.cells) :]:
            if is_filled(table, cell) and seems_a_file(table, row, cell):
                raise SheetError(table.about(row, (
                    f'"{cell}" is past the last heading. Give every column a heading, '
                    f"and put quotes round a note that has {table.separator!r}"
                )))


def file_columns(table: Table, names_at: int, named: list[str], warn: Warn) -> list[int]:
    if named:
        refuse_files_past_the_heading(table)
        return named_columns(table, named)

    width = max(len(row.cells) for row in [table.heading, *table.rows])
    used = {at: cells for at in range(width) if at != names_at and (cells := filled_cells(table, at))}
    notes = [at for at in used if at < len(table.heading.cells) and not holds_files(table, at)]
    if not notes:
        return list(used)

    # A name and then nothing but files is the plainest sheet, whose headings are free.
    if names_at == 0 and all(file_of(table, cell) for cells in used.values() for _, cell in cells):
        for at in notes:
            row, cell = used[at][0]
            warn(table.about(row, (
                f'"{cell}" is read as a file, though it is in {table.label(at)}. '
                f"If it is a note, {NAME_THE_COLUMNS}"
            )))
        return list(used)

    refuse_files_past_the_heading(table)
    for at in notes:
        refuse_files_among_notes(table, at)
    files = [at for at in used if at < len(table.heading.cells) and at not in notes]
    warn(table.about(table.heading, (
        f"files are read from {', '.join(map(table.label, files)) or 'no column'}. "
        f"Passed over as notes: {', '.join(map(table.label, notes))}"
    )))
    return files
