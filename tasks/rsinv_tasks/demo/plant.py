"""The demo's ERP. Its demand is drawn at random to resemble the few figures that the 2013 study prints."""

import sqlite3
from datetime import date, timedelta
from typing import NamedTuple

import numpy as np
import pandas as pd

from rsinv_core.arrays import Floats

_MONTHS = 57
_SEED = 2013
_TOTAL_BILLING = 351_583_357

_SCHEMA = """
CREATE TABLE supplier (id INTEGER PRIMARY KEY, name TEXT, lead_time_days INTEGER, minimum_kg REAL, reel_kg REAL);
CREATE TABLE material (
    code TEXT PRIMARY KEY, name TEXT, supplier INTEGER REFERENCES supplier, cost_per_kg REAL, product_billing REAL
);
CREATE TABLE stock_move (material TEXT REFERENCES material, moved_on DATE, kind TEXT, kg REAL, state TEXT);
CREATE TABLE purchase_line (material TEXT REFERENCES material, ordered_on DATE, kg REAL, state TEXT);
"""


class _Supplier(NamedTuple):
    id: int
    name: str
    lead_time_days: int
    minimum_kg: int
    reel_kg: int


class _Material(NamedTuple):
    name: str
    supplier: _Supplier
    cost_per_kg: float
    billing_percent: float
    shape: float  # of the gamma that its monthly demand is drawn from
    scale: float


_SHEET = _Supplier(1, "Demo Copper Sheet", 0, 200, 50)
_STRIP = _Supplier(2, "Demo Copper Strip", 10, 100, 25)
_WIRE = _Supplier(3, "Demo Magnet Wire", 40, 120, 40)
# Materials 04.30.001 and up. Five of them carry 85.8% of the billing.
_MATERIALS = [
    _Material("Copper sheet 0.5 mm", _SHEET, 142.5, 21.4, 0.6376, 1357.9),
    _Material("Copper sheet 0.8 mm", _SHEET, 139.0, 14.9, 0.9, 780),
    _Material("Copper sheet 1.2 mm", _SHEET, 137.2, 2.4, 0.8, 190),
    _Material("Copper strip 3 x 8 mm", _STRIP, 151.8, 12.6, 1.3, 520),
    _Material("Copper strip 4 x 10 mm", _STRIP, 149.4, 22.1, 0.75, 1875),
    _Material("Magnet wire 12 AWG", _WIRE, 168.9, 14.8, 12, 35),
    _Material("Magnet wire 14 AWG", _WIRE, 171.3, 1.8, 0.7, 160),
    _Material("Magnet wire 16 AWG", _WIRE, 174.6, 1.6, 1.1, 90),
    _Material("Copper strip 2 x 6 mm", _STRIP, 154.1, 1.5, 0.5, 210),
    _Material("Copper strip 5 x 12 mm", _STRIP, 147.7, 1.3, 1.6, 55),
    _Material("Magnet wire 18 AWG", _WIRE, 179.2, 1.1, 0.6, 120),
    _Material("Copper bar, power", _STRIP, 133.5, 2.4, 0.4, 400),
    _Material("Copper bar, medium power", _STRIP, 134.8, 2.1, 0.5, 280),
]
_LUMPY = "04.30.006"


def fill_erp(erp: sqlite3.Connection, last_month: pd.Period) -> None:
    """Create the tables, and enter 57 months of each material's life."""
    random = np.random.default_rng(_SEED)
    months = pd.period_range(end=last_month, periods=_MONTHS)
    erp.executescript(_SCHEMA)
    erp.executemany("INSERT INTO supplier VALUES (?, ?, ?, ?, ?)", [_SHEET, _STRIP, _WIRE])
    for number, material in enumerate(_MATERIALS, start=1):
        code, billing = f"04.30.{number:03}", round(_TOTAL_BILLING * material.billing_percent / 100)
        row = (code, material.name, material.supplier.id, material.cost_per_kg, billing)
        erp.execute("INSERT INTO material VALUES (?, ?, ?, ?, ?)", row)
        demand = np.ceil(random.gamma(material.shape, material.scale, _MONTHS))
        _enter_life(erp, code, material.supplier, months, _lumpy(demand, random) if code == _LUMPY else demand, random)


def _lumpy(demand: Floats, random: np.random.Generator) -> Floats:
    """Like the study's 006: 13 empty months, and a few huge ones that no family fits."""
    months = random.permutation(_MONTHS)
    demand[months[:13]] = 0
    demand[months[13:20]] = [7454, *random.integers(3000, 5000, 6)]
    return demand


def _enter_life(
    erp: sqlite3.Connection,
    code: str,
    supplier: _Supplier,
    months: pd.PeriodIndex,
    demand: Floats,
    random: np.random.Generator,
) -> None:
    """A buyer tops the stock up to twice the average month, and rushes in whatever production still lacks."""

    def move(day: date, kind: str, kg: float, state: str = "done") -> None:
        erp.execute("INSERT INTO stock_move VALUES (?, ?, ?, ?, ?)", (code, day.isoformat(), kind, float(kg), state))

    def reels(kg: float) -> float:
        return float(np.ceil(max(kg, supplier.minimum_kg) / supplier.reel_kg) * supplier.reel_kg)

    on_hand, open_orders = 0.0, dict[date, float]()
    for month, used in zip(months, demand, strict=True):
        first = month.start_time.date()
        if (need := 2 * demand.mean() - on_hand - sum(open_orders.values())) > 0:
            open_orders[first] = reels(need)
        for ordered_on in list(open_orders):
            if (due := ordered_on + timedelta(supplier.lead_time_days)) <= month.end_time.date():
                kg = open_orders.pop(ordered_on)
                erp.execute(
                    "INSERT INTO purchase_line VALUES (?, ?, ?, 'received')", (code, ordered_on.isoformat(), kg)
                )
                move(due, "receipt", kg)
                on_hand += kg
        if used > on_hand:
            move(first, "receipt", reels(used - on_hand))
            on_hand += reels(used - on_hand)
        on_hand -= used

        returned = used // 20 if random.random() < 0.15 else 0
        for day, kg in zip(
            (3, 11, 19, 26), random.multinomial(used + returned, random.dirichlet([1] * 4)), strict=True
        ):
            if kg:
                move(first.replace(day=day), "issue", kg)
        if returned:
            move(first.replace(day=28), "return", returned)
        if random.random() < 0.1:
            move(first.replace(day=15), "transfer", supplier.reel_kg)
            move(first.replace(day=20), "issue", 10 * supplier.reel_kg, "cancelled")
    still_open = [(code, day.isoformat(), kg) for day, kg in open_orders.items()]
    erp.executemany("INSERT INTO purchase_line VALUES (?, ?, ?, 'open')", still_open)
