"""The methods by name."""

from typing import Literal, get_args

from rsinv_core.arrays import Floats, Ints
from rsinv_core.auto.learning import learn
from rsinv_core.auto.model import AutoModel
from rsinv_core.classic import ClassicModel
from rsinv_core.model import CatalogueModel

Method = Literal["auto", "classic"]


def fit_model(
    history: Floats, method: Method, *, rows: Ints | None = None, season_length: int = 12, mixture: bool = False
) -> CatalogueModel:
    """Learn from every item of a clean history, and model those in `rows` (by default all)."""
    if method not in get_args(Method):
        raise ValueError(f"method must be 'auto' or 'classic', not {method!r}")
    modelled = history if rows is None else history[rows]
    if method == "classic":
        return ClassicModel(modelled, mixture)
    return AutoModel(modelled, learn(history, season_length), season_length)
