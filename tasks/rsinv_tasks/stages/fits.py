"""Fit each item's demand, and test the fits."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from rsinv_core.arrays import Bools
from rsinv_core.classic import ClassicModel
from rsinv_core.goodness_of_fit import judge_fit
from rsinv_tasks.stages.catalogue import Catalogue

_PARAMETERS = ["shape", "scale", "sigma", "median"]


@dataclass(frozen=True)
class Fitted:
    model: ClassicModel
    table: pd.DataFrame
    rejected: Bools  # per item: a test rejects the family in use


def fit_demand(catalogue: Catalogue, mixture: bool = False) -> Fitted:
    """A row per item and family. An item whose demand does not vary has no parameters, and is not testable."""
    model = ClassicModel(catalogue.history, mixture)
    fits, keys = model.fits, catalogue.keys()
    fitted_rows = np.flatnonzero(fits.varies)
    rejected = np.zeros(len(keys), dtype=bool)
    tables = []
    for family, won in fits.winners().items():
        columns = dict.fromkeys(_PARAMETERS, np.nan) | family.parameters(fits.estimates[family])
        numbers = pd.DataFrame({**columns, "aic": fits.aic(family)}, index=fitted_rows).reindex(keys.index)
        for test, outcome in zip(("ks", "chi2"), judge_fit(fits, family), strict=True):
            verdicts = np.full(len(keys), "not testable")
            verdicts[fitted_rows[outcome.testable]] = np.where(outcome.rejected, "rejected", "passed")[outcome.testable]
            numbers[f"{test}_statistic"] = pd.Series(outcome.statistic, fitted_rows).reindex(keys.index)
            numbers[f"{test}_critical"] = pd.Series(outcome.critical, fitted_rows).reindex(keys.index)
            numbers[f"{test}_verdict"] = verdicts
            rejected[fitted_rows] |= won & outcome.rejected
        tables.append(keys.assign(family=family.name, chosen=model.family == family.name).join(numbers))
    return Fitted(model, pd.concat(tables).sort_index(kind="stable").reset_index(drop=True), rejected)
