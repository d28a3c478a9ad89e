"""dictionary.md, which is both the manual's reference and the source of the database's comments."""

import re
from dataclasses import dataclass
from pathlib import Path

from sqlalchemy import Connection, inspect, literal


@dataclass(frozen=True)
class Entry:
    table: str
    summary: str
    views: dict[str, str]  # what each shows
    columns: dict[str, str]  # what each means, with those that many tables share

    @property
    def belongs_to_a_run(self) -> bool:
        return self.summary.startswith("Per run")


def read_dictionary() -> list[Entry]:
    """A section per table, after one with the shared columns. Each has a paragraph, a list of views, and a table."""
    _, shared, *sections = Path(__file__).with_name("dictionary.md").read_text(encoding="utf-8").split("\n## ")
    entries = []
    for section in sections:
        heading, summary, *_ = section.split("\n\n")
        views = dict(re.findall(r"^- `(\w+)`: (.+)$", section, re.MULTILINE))
        entries.append(Entry(heading, " ".join(summary.split()), views, _columns(shared) | _columns(section)))
    return entries


def write_comments(connection: Connection) -> None:
    """On every table and view, and each of their columns. BI tools show them as descriptions."""
    inspector = inspect(connection)
    statements = []
    for entry in read_dictionary():
        for name, summary in {entry.table: entry.summary, **entry.views}.items():
            comments = {f"{'TABLE' if name == entry.table else 'VIEW'} {name}": summary}
            for column in {column["name"] for column in inspector.get_columns(name)} & entry.columns.keys():
                comments[f"COLUMN {name}.{column}"] = entry.columns[column]
            statements += [f"COMMENT ON {on} IS {_quoted(text, connection)}" for on, text in comments.items()]
    connection.exec_driver_sql("; ".join(statements))


def _quoted(text: str, connection: Connection) -> str:
    """COMMENT takes no parameters."""
    return str(literal(text.replace("`", "")).compile(connection, compile_kwargs={"literal_binds": True}))


def _columns(section: str) -> dict[str, str]:
    return dict(re.findall(r"^\| `(\w+)` \| (.+) \|$", section, re.MULTILINE))
