"""The methods by name."""

from typing import Literal

from rsinv_core.arrays import Floats, Ints
from rsinv_core.classic import ClassicModel
from rsinv_core.model import CatalogueModel

Method = Literal["auto", "classic"]


def fit_model(
    history: Floats, method: Method, *, rows: Ints | None = None, season_length: int = 12, mixture: bool = False
) -> CatalogueModel:
    """Learn from every item of a clean history, and model those in `rows` (by default all)."""
    if method != "classic":
        raise ValueError(f"method {method!r} is not available in this version; use 'classic'")
    return ClassicModel(history if rows is None else history[rows], mixture)
