"""Which month is planned, and which months are its history."""

import re
from dataclasses import dataclass
from datetime import datetime
from zoneinfo import ZoneInfo

import numpy as np
import pandas as pd

from rsinv_tasks.problems import InputError, Notice, counted
from rsinv_tasks.sources import SourceData

_EARLIEST_DATE = pd.Timestamp("1970-01-01")
_WEEK = pd.Timedelta(days=7)


@dataclass(frozen=True)
class Window:
    period: pd.Period
    months: pd.PeriodIndex
    warnings: list[Notice]


def current_month(zone: ZoneInfo | None) -> pd.Period:
    """The month in the plant's time zone, or else in this machine's."""
    return pd.Period(datetime.now(zone).date(), "M")


def parse_period(text: str, now: pd.Period) -> pd.Period:
    """Read YYYY-MM."""
    if not re.fullmatch(r"(19[7-9]|2[0-9]{2})[0-9]-(0[1-9]|1[0-2])", text):
        raise InputError(f"The period {text!r} is not a month. Write it as YYYY-MM, like {now}.")
    period = pd.Period(text, "M")
    # The warehouse's newest period is the current one, so a mistyped year would stay current for years.
    if period > now + 1:
        raise InputError(f"The period {period} is too far ahead: its history has not happened. Use {now + 1} at most.")
    return period


def choose_window(source: SourceData, period: pd.Period | None, now: pd.Period, length: int) -> Window:
    """The last `length` closed months before the period that the source covers."""
    days, warnings = _believable_days(source, now)
    months = days.to_period("M").unique()
    last = months[-1]
    incomplete = not source.is_database and _stops_early(days)
    stops = f"{source.demand_name} stops on {days[-1]:%Y-%m-%d}"

    if period is None and source.is_database:
        period = now
    elif period is None:
        period = last if incomplete else last + 1
        if incomplete:
            warnings.append(Notice("incomplete_month", f"{stops}, so {last} is left out as incomplete."))
    elif last < period and (incomplete or (source.is_database and last == now)):
        warnings.append(
            Notice("incomplete_month", f"{stops}, so {last} looks incomplete, but counts as a whole month.")
        )
    if months[0] >= period:
        raise InputError(
            f"{source.demand_name} has no complete month before {period}, the month being planned; it starts on "
            f"{days[0]:%Y-%m-%d}. Give it more history, or set a later --period."
        )
    if source.is_database and period < now:
        warnings.append(Notice("past_period", f"{period} is past, but its orders are sized from today's stock."))

    end = period - 1
    # Empty months at the end are no demand in a source that has such gaps, and missing data in any other.
    if end.ordinal - last.ordinal >= np.diff([month.ordinal for month in months]).max(initial=1):
        end = last
        warnings.append(
            Notice("stale_source", f"{stops}, so the history ends with {last}. Check that it is up to date.")
        )
    elif end > last:
        warnings.append(Notice("empty_months", f"{stops}; the months after it count as months without demand."))
    return Window(period, pd.period_range(max(months[0], end - (length - 1)), end), warnings)


def _believable_days(source: SourceData, now: pd.Period) -> tuple[pd.DatetimeIndex, list[Notice]]:
    """The distinct days in order, less those that would drag the window to another age."""
    dates = source.demand["date"]
    odd = dates[(dates < _EARLIEST_DATE) | (dates > now.end_time)]
    days = pd.DatetimeIndex(dates.drop(odd.index).unique()).sort_values()
    if odd.empty:
        return days, []
    found = (
        f"{source.demand_name} has {counted(len(odd), 'row')} dated before 1970 or after this month, "
        f"such as row {odd.index[0]} ({odd.iloc[0].date().isoformat()})."
    )
    if days.empty:
        raise InputError(f"{found} No other row is left; check the dates.")
    return days, [Notice("odd_dates", f"{found} Such rows are left out; correct any that are mistyped.")]


def _stops_early(days: pd.DatetimeIndex) -> bool:
    """Whether the dates stop more than a week, and more than their usual gap, before their last month ends."""
    if days.to_period("M").is_unique:  # monthly totals
        return False
    missing = pd.Timedelta(days=days[-1].days_in_month - days[-1].day)
    return bool(missing > max(_WEEK, pd.Series(days).diff().median()))
