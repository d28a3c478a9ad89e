"""Result tables as UTF-8 CSV."""

from pathlib import Path

import pandas as pd
from pyarrow import csv as arrow_csv

from rsinv_tasks.results import to_arrow

_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")


def write_csv(table: pd.DataFrame, path: Path) -> None:
    """An unknown number is an empty cell. Text that a spreadsheet would run as a formula gets a leading apostrophe."""
    texts = {
        str(name): column.mask(column.str.startswith(_FORMULA_STARTS), "'" + column)
        for name, column in table.items()
        if isinstance(column.dtype, pd.StringDtype)
    }
    with path.open("wb") as file:
        file.write(f"{','.join(table.columns)}\n".encode())
        arrow_csv.write_csv(to_arrow(table.assign(**texts)), file, arrow_csv.WriteOptions(include_header=False))
