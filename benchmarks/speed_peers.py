# /// script
# requires-python = ">=3.11"
# dependencies = ["fitter==1.*", "statsforecast==2.*"]
# ///
"""Time the peers on the histories in a .npy file, and print their seconds per item as JSON. uv runs this apart."""

import json
import sys
import time
from importlib.metadata import version

import numpy as np
import pandas as pd
from fitter import Fitter
from scipy import stats
from statsforecast import StatsForecast
from statsforecast.models import AutoETS


def fit_with_fitter(history: np.ndarray) -> None:
    """The three families, and the 90% quantile of the one with the lowest AIC."""
    for months in history:
        if len(np.unique(sizes := months[months > 0])) > 1:
            fitter = Fitter(sizes, distributions=["expon", "gamma", "lognorm"])
            fitter.fit(max_workers=1)
            ((family, parameters),) = fitter.get_best("aic").items()
            getattr(stats, family).ppf(0.9, **parameters)


def forecast_with_ets(history: np.ndarray) -> None:
    """Five months, the longest review and lead time, with the interval whose upper end is the 90% quantile."""
    item, month = np.indices(history.shape).reshape(2, -1)
    demand = pd.DataFrame({"unique_id": item, "ds": month, "y": history.ravel()})
    StatsForecast([AutoETS(season_length=12)], freq=1).forecast(df=demand, h=5, level=[80])


if __name__ == "__main__":
    sample = np.load(sys.argv[1])
    seconds = {}
    for name, peer in {
        f"fitter {version('fitter')}: three fits and a quantile": fit_with_fitter,
        f"statsforecast {version('statsforecast')}: AutoETS with a prediction interval": forecast_with_ets,
    }.items():
        peer(sample[:2])  # what is loaded or compiled once does not count
        start = time.perf_counter()
        peer(sample)
        seconds[name] = (time.perf_counter() - start) / len(sample)
    print(json.dumps(seconds))
