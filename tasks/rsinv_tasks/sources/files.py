"""demand.csv, items.csv and overrides.csv."""

import codecs
import csv
import io
import re
import unicodedata
from pathlib import Path

import pyarrow as pa
from pyarrow import compute
from pyarrow import csv as arrow_csv

from rsinv_tasks.problems import InputError
from rsinv_tasks.sources.cells import RawTable, RawTables

_SPACES_ONLY = re.compile(r"\n[ \t]+(?=[\r\n]|\Z)")
_SAVE_AS = "Save it as 'CSV UTF-8', with commas between the columns."


def read_files(path: Path) -> RawTables:
    """A folder's files, or one file of demand."""
    try:
        if not path.is_dir():
            return _read_csv(path), None, None
        files = {file.name.lower(): file for file in sorted(path.iterdir())}
        if "demand.csv" not in files:
            raise InputError(f"The folder {path} has no demand.csv. Add one with the columns item, date, quantity.")
        demand = _read_csv(files["demand.csv"])
        items, overrides = (
            _read_csv(files[name]) if name in files else None for name in ("items.csv", "overrides.csv")
        )
        return demand, items, overrides
    except OSError as error:
        raise InputError(
            f"{error.filename or path} cannot be read: {error.strerror}. "
            "Name a folder with demand.csv, a CSV file or a database URL."
        ) from None


def read_overrides(path: Path) -> RawTable:
    """The file that the settings name."""
    try:
        return _read_csv(path)
    except OSError as error:
        raise InputError(f"{path} cannot be read: {error.strerror}. Check [source] overrides_file.") from None


def _read_csv(path: Path) -> RawTable:
    # An accent can be saved in two ways that look alike, and would make two items of one.
    text = _SPACES_ONLY.sub("\n", unicodedata.normalize("NFC", _decode(path)))
    if not text.strip():
        raise InputError(f"{path} is empty. Export it again, with the column names in its first row.")
    start = text.rfind("\n", 0, len(text) - len(text.lstrip(" \t\r\n,"))) + 1
    skipped, text = text.count("\n", 0, start), text[start:]  # empty rows above the headings
    first_line = io.StringIO(text[:100_000], newline=None).readline()
    if "," not in first_line and any(separator in first_line for separator in ";\t|"):
        raise InputError(f"{path} does not have commas between its columns. {_SAVE_AS}")
    width = len(next(csv.reader([first_line]))) or 1
    names = [str(index) for index in range(width)]
    ragged: list[arrow_csv.InvalidRow] = []

    def stop(row: arrow_csv.InvalidRow) -> str:
        ragged.append(row)
        return "error"

    try:
        table = arrow_csv.read_csv(
            pa.BufferReader(text.encode()),
            # Arrow knows a row's number only when it reads with one thread.
            arrow_csv.ReadOptions(column_names=names, use_threads=False),
            arrow_csv.ParseOptions(ignore_empty_lines=False, newlines_in_values=True, invalid_row_handler=stop),
            arrow_csv.ConvertOptions(column_types=dict.fromkeys(names, pa.string())),
        )
    except pa.ArrowInvalid:
        if not ragged:
            raise InputError(f"{path} cannot be read as CSV; a quote may be left open. {_SAVE_AS}") from None
        row = ragged[0]
        raise InputError(
            f"{path}, row {row.number + skipped}: it has {row.actual_columns} cells, and the first row {width}. "
            "Put the column names in the first row, and text that holds a comma in quotes."
        ) from None
    if '"' in text:
        _refuse_open_quote(path, table, first_row=1 + skipped)
    headings = [column[0].as_py() for column in table.columns]
    return RawTable(str(path), headings, table.slice(1).columns, first_row=2 + skipped)


def _refuse_open_quote(path: Path, table: pa.Table, first_row: int) -> None:
    """A stray quote swallows text up to the next, and can still leave a row of the right width."""
    for column in table.columns:
        has_line_break = compute.match_substring_regex(column, "[\r\n]")
        has_a_rows_commas = compute.greater_equal(compute.count_substring(column, ","), table.num_columns - 1)
        index = compute.index(compute.and_(has_line_break, has_a_rows_commas), True).as_py()
        if index >= 0:
            raise InputError(
                f"{path}, row {first_row + index}: a quote runs on into the next rows. Close or remove it, "
                "or take the line break out of the cell."
            )


def _decode(path: Path) -> str:
    content = path.read_bytes()
    is_utf16 = content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    try:
        return content.decode("utf-16" if is_utf16 else "utf-8-sig")
    except UnicodeDecodeError as error:
        line = content.count(b"\n", 0, error.start) + 1
        raise InputError(f"{path}, line {line}: this is not UTF-8 text. {_SAVE_AS}") from None
