"""Everything that a review found, as the warehouse, the reports and the terminal receive it."""

from dataclasses import dataclass
from datetime import datetime
from typing import Literal

import pandas as pd
import pyarrow as pa

from rsinv_tasks.problems import Notice
from rsinv_tasks.settings import Settings
from rsinv_tasks.stages.overview import Overview

RunKind = Literal["review", "backfill"]


@dataclass(frozen=True)
class Results:
    """A table's name is that of its CSV file and, after rsinv_, of its warehouse table."""

    settings: Settings
    started_at: datetime
    source_name: str
    period: pd.Period
    months: pd.PeriodIndex
    catalogue_size: int
    tables: dict[str, pd.DataFrame]
    import_lines: pd.DataFrame  # the orders for the ERP's import file; none without a preset
    warnings: list[Notice]
    kind: RunKind
    alarms: list[Notice]  # what the guards found
    overview: Overview
    backtest: pd.DataFrame  # the newest one's results, or no rows


def to_arrow(frame: pd.DataFrame) -> pa.Table:
    """A table for bulk writing: unknown numbers become nulls, and dates lose their midnight."""
    table = pa.Table.from_pandas(frame, preserve_index=False)
    fields = [field.with_type(pa.date32()) if pa.types.is_timestamp(field.type) else field for field in table.schema]
    return table.cast(pa.schema(fields))
