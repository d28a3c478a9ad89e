"""The files in the output folder."""

import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from rsinv_tasks.problems import InputError
from rsinv_tasks.reports.csv_files import write_csv
from rsinv_tasks.reports.page import write_page
from rsinv_tasks.reports.purchase_orders import IMPORT_FILE, write_import_file
from rsinv_tasks.reports.workbook import write_workbook
from rsinv_tasks.results import Results

PAGE = "report.html"


def check_output_folder(folder: Path) -> None:
    """Fail before anything is stored, where the reports could not be written afterwards."""
    with _scratch_folder(folder, "Nothing was stored. Choose another folder with --out."):
        pass


def write_reports(results: Results) -> None:
    """Write every file beside its place first, so that a reader never sees half of one."""
    folder = results.settings.output.folder
    remedy = "The run is in the warehouse. Close any report that is open, or choose another --out, and run again."
    with _scratch_folder(folder, remedy) as scratch:
        # First, so that no failure below leaves an earlier run's orders to be imported again.
        (folder / IMPORT_FILE).unlink(missing_ok=True)
        if (preset := results.settings.source.preset) and len(results.import_lines):
            write_import_file(results.import_lines, preset, results.period, scratch / IMPORT_FILE)
        for name, table in results.tables.items():
            write_csv(table, scratch / f"{name}.csv")
        write_workbook(results, scratch / "report.xlsx")
        write_page(results, scratch / PAGE)
        for file in sorted(scratch.iterdir()):
            file.replace(folder / file.name)


@contextmanager
def _scratch_folder(folder: Path, remedy: str) -> Iterator[Path]:
    try:
        folder.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(prefix=".writing-", dir=folder) as scratch:
            yield Path(scratch)
    except OSError as error:
        raise InputError(f"{error.filename2 or folder} cannot be written: {error.strerror}. {remedy}") from None
