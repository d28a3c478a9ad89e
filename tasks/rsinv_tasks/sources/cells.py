"""A table as text, and the one place where text becomes numbers and dates."""

from collections.abc import Sequence
from zoneinfo import ZoneInfo

import pandas as pd
import pyarrow as pa

from rsinv_tasks.problems import InputError
from rsinv_tasks.settings.schema import LARGEST_NUMBER

_NUMBER = r"[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]+)?"
_DAY = r"[0-9]{4}[-/][0-9]{1,2}(?:[-/][0-9]{1,2})?"
_TIME = r"[ T][0-9]{1,2}:[0-9]{2}(?::[0-9]{2}(?:\.[0-9]+)?)?"
_ZONE = r" ?(?:Z|[+-][0-9]{2}(?::?[0-9]{2})?)"


class RawTable:
    """Trimmed text under lower-case headings, without the empty rows. A missing column reads as empty."""

    def __init__(self, name: str, headings: Sequence[str], columns: Sequence[pa.Array], first_row: int) -> None:
        self.name = name
        self.headings = ["_".join(heading.lower().split()) for heading in headings]
        cells = pd.DataFrame(
            {i: pd.Series(column, dtype="str").fillna("").str.strip() for i, column in enumerate(columns)}
        )
        cells.index += first_row
        self._cells = cells[(cells != "").any(axis=1)]

    def __len__(self) -> int:
        return len(self._cells)

    def text(self, column: str) -> "pd.Series[str]":
        """The cells as they are."""
        if self.headings.count(column) > 1:
            raise InputError(f"{self.name} has two columns named '{column}'. Remove or rename one.")
        if column not in self.headings:
            return pd.Series("", self._cells.index, dtype="str")
        return self._cells.iloc[:, self.headings.index(column)]

    def numbers(self, column: str, *, percent: bool = False) -> "pd.Series[float]":
        """Empty cells become NaN. With `percent`, 90% is 0.9."""
        text = self.text(column)
        digits = text.str.removesuffix("%").str.rstrip() if percent else text
        readable = digits.str.fullmatch(_NUMBER)
        self.refuse(
            column, ~readable & (text != ""), "is not a number. Write it like 1234.5, with no unit or thousands mark"
        )
        values = digits.where(readable).astype("float64[pyarrow]").astype(float)
        self.refuse(column, values.abs() > LARGEST_NUMBER, "is too large to be right. Correct it, or use a larger unit")
        return values.mask(text.str.endswith("%"), (values / 100).round(12)) if percent else values

    def choices(self, column: str, known: Sequence[str]) -> "pd.Series[str]":
        """One of the known words, in any case and with spaces for underscores. Empty cells become NaN."""
        words = self.text(column).str.lower().str.replace(" ", "_")
        self.refuse(column, ~words.isin([*known, ""]), f"is not known. Write one of {', '.join(known)}")
        return words.mask(words == "")

    def dates(self, column: str, zone: ZoneInfo | None) -> "pd.Series[pd.Timestamp]":
        """The day of each cell, NaT for an empty one. A time with an offset is moved to the zone, if there is one."""
        text = self.text(column)
        positions, distinct = text.factorize()
        spellings = pd.Series(distinct)
        readable = spellings.str.fullmatch(f"{_DAY}(?:{_TIME}(?:{_ZONE})?)?") & ~spellings.str.startswith("0000")
        days = _parse_iso(spellings.where(readable).str.replace("[ T].*", "", regex=True))
        if zone is not None:
            # Placeholders in the years 1 and 9999 would be shifted off the calendar.
            has_offset = spellings.str.fullmatch(_DAY + _TIME + _ZONE) & days.dt.year.between(1900, 2200)
            moments = pd.to_datetime(spellings[has_offset], format="ISO8601", errors="coerce", utc=True)
            days[has_offset] = moments.dt.tz_convert(zone).dt.tz_localize(None).dt.normalize().dt.as_unit("s")
        values = days.iloc[positions].set_axis(text.index)
        self.refuse(column, values.isna() & (text != ""), "is not a date. Write it year first, like 2024-01-31")
        return values

    def refuse(self, column: str, wrong: "pd.Series[bool]", reason: str) -> None:
        """Stop at the first wrong cell, if any."""
        rows = wrong.index[wrong]
        if len(rows):
            cell = self.text(column)[rows[0]]
            shown = repr(cell[:60]) if cell else "the cell"
            also = f" The same goes for {len(rows) - 1:,} more of its rows." if len(rows) > 1 else ""
            raise InputError(f"{self.name}, row {rows[0]}, column '{column}': {shown} {reason}.{also}")


# The demand, the items and the overrides.
RawTables = tuple[RawTable, RawTable | None, RawTable | None]


def _parse_iso(days: "pd.Series[str]") -> "pd.Series[pd.Timestamp]":
    return pd.to_datetime(days, format="ISO8601", errors="coerce").dt.as_unit("s")
