"""Demand and items, from a database or from files, checked and typed alike."""

from dataclasses import dataclass
from pathlib import Path

import pandas as pd
from sqlalchemy import URL

from rsinv_tasks.databases import describe, sqlite_file
from rsinv_tasks.problems import InputError, Notice
from rsinv_tasks.settings import Settings
from rsinv_tasks.sources.database import is_sqlite_file, query_database
from rsinv_tasks.sources.files import read_files
from rsinv_tasks.sources.tables import parse_demand, parse_items


@dataclass(frozen=True)
class SourceData:
    """Both tables with all their columns, indexed by the row number that the user would look up."""

    name: str
    is_database: bool
    demand_name: str
    demand: pd.DataFrame
    items: pd.DataFrame
    warnings: list[Notice]


def read_source(settings: Settings) -> SourceData:
    """Read the source, and change nothing in it."""
    place = settings.source.place()
    if place is None:
        raise InputError(
            "There is no source. Name a folder, a file or a database URL, as in 'rsinv run FOLDER', "
            "or set [source] url in rsinv.toml. To see an example, run 'rsinv demo'."
        )
    if isinstance(place, Path) and is_sqlite_file(place):
        place = URL.create("sqlite", database=str(place))
    if isinstance(place, URL):
        name = describe(place)
        if (file := sqlite_file(place)) and file == sqlite_file(settings.warehouse.place()):
            raise InputError(f"The warehouse is the source, {name}, and rsinv never writes to the ERP. Name another.")
        raw_demand, raw_items = query_database(place, settings.source.demand_query, settings.source.items_query)
    else:
        name = str(place)
        raw_demand, raw_items = read_files(place)
    demand, demand_warnings = parse_demand(raw_demand, settings.plant.timezone)
    items, item_warnings = parse_items(raw_items, settings.plant.timezone)
    return SourceData(name, isinstance(place, URL), raw_demand.name, demand, items, demand_warnings + item_warnings)
