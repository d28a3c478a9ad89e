"""report.html: one file, with nothing to fetch."""

from pathlib import Path

import pandas as pd
from jinja2 import Environment, PackageLoader, StrictUndefined

from rsinv_core.costs import Costs
from rsinv_tasks.problems import item_label
from rsinv_tasks.reports import wording
from rsinv_tasks.results import Results
from rsinv_tasks.sources.tables import KEY
from rsinv_tasks.stages.flags import FLAG_MEANINGS

_MOST_ROWS = 500


def write_page(results: Results, path: Path) -> None:
    """What to buy, what needs attention, what the levels would have cost, and the levels."""
    tables = results.tables
    environment = Environment(
        loader=PackageLoader("rsinv_tasks.reports"), autoescape=True, undefined=StrictUndefined, trim_blocks=True
    )
    environment.filters.update(quantity=wording.quantity, money=wording.money, percent=wording.percent)
    # Of a long list the page keeps the dearest, in the table's own order.
    dearest = tables["orders"]["order_value"].fillna(0).nlargest(_MOST_ROWS).index.sort_values()
    orders = tables["orders"].loc[dearest].merge(tables["policy"][[*KEY, "order_up_to", "position"]], on=KEY)
    levels = tables["policy"].sort_values("abc_value", ascending=False, kind="stable").head(_MOST_ROWS)
    levels = levels.merge(tables["costs"], on=KEY)
    shown_flags = set(";".join([*orders["flags"], *levels["flags"]]).split(";"))
    page = environment.get_template("report.html").render(
        results=results,
        headline=wording.headline(results),
        scope=wording.scope(results),
        label=item_label,
        orders=orders.to_dict("records"),
        deferred=tables["deferred"].head(_MOST_ROWS).to_dict("records"),
        overrides=tables["applied_overrides"].head(_MOST_ROWS).to_dict("records"),
        levels=levels.to_dict("records"),
        has_cheapest=levels["cheapest_level"].notna().any(),
        comparison=_catalogue_totals(tables["cost_comparison"]).to_dict("records"),
        flags={name: meaning for name, meaning in FLAG_MEANINGS.items() if name in shown_flags},
    )
    path.write_text(page, encoding="utf-8")


def _catalogue_totals(comparison: pd.DataFrame) -> pd.DataFrame:
    """A total that lacks any item's cost is unknown."""
    columns = ["months", "deficit_months", *Costs._fields, "total_cost"]
    totals = comparison.groupby(["span", "target"])[columns].sum(skipna=False).reset_index()
    totals["deficit_share"] = totals["deficit_months"] / totals["months"]
    return totals.sort_values("span", ascending=False, kind="stable")
