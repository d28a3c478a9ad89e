"""The demand model of the 2013 study: per item the family with the lowest AIC, and a mass at zero."""

from collections.abc import Callable

import numpy as np

from rsinv_core.arrays import Floats, Ints, divide
from rsinv_core.constant_demand import ConstantDemand
from rsinv_core.fitted_demand import FittedDemand
from rsinv_core.fitting import fit_families
from rsinv_core.history import periods_known
from rsinv_core.model import DemandModel

CONSTANT, NO_DEMAND = "constant", "none"


class ClassicModel:
    """A `DemandModel` that hands each item to the distribution chosen for it."""

    def __init__(self, history: Floats, mixture: bool = False) -> None:
        self.fits = fit_families(history)
        self.family = np.full(len(history), NO_DEMAND, dtype=object)
        self.whole_units = np.zeros(len(history), dtype=bool)  # the study leaves S unrounded
        self._parts: list[tuple[Ints, DemandModel]] = []
        share = divide((history > 0).sum(axis=1), periods_known(history), otherwise=0)

        rows = np.flatnonzero(~self.fits.varies & (share > 0))
        self._assign(rows, CONSTANT, ConstantDemand(share[rows], np.fmax.reduce(history[rows], axis=1, initial=0)))
        for family, won in self.fits.winners().items():
            rows, estimate = np.flatnonzero(self.fits.varies)[won], self.fits.estimates[family]
            self._assign(
                rows, family.name, FittedDemand(family, share[rows], estimate.shape[won], estimate.typical[won])
            )

    def quantile(self, probability: Floats, horizon: Floats) -> Floats:
        return self._ask(lambda part, rows: part.quantile(probability[rows], horizon[rows]), without_demand=0)

    def probability(self, stock: Floats, horizon: Floats) -> Floats:
        return self._ask(lambda part, rows: part.probability(stock[rows], horizon[rows]), without_demand=1)

    def expected_shortage(self, stock: Floats, horizon: Floats) -> Floats:
        return self._ask(lambda part, rows: part.expected_shortage(stock[rows], horizon[rows]), without_demand=0)

    def _assign(self, rows: Ints, name: str, part: DemandModel) -> None:
        self.family[rows] = name
        self._parts.append((rows, part))

    def _ask(self, question: Callable[[DemandModel, Ints], Floats], without_demand: float) -> Floats:
        answer = np.full(len(self.family), without_demand, dtype=float)
        for rows, part in self._parts:
            answer[rows] = question(part, rows)
        return answer
