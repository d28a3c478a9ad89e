"""The stock ledger: the history replayed under a fixed S, with shortages backordered."""

from dataclasses import dataclass

import numpy as np

from rsinv_core.arrays import Bools, Floats, divide, drop_noise, split_periods


@dataclass(frozen=True)
class Ledger:
    """Items × periods. Before an item existed `live` is false, and its stock and deficit are zero."""

    level: Floats  # items × 1
    live: Bools
    demand: Floats
    receipt: Floats
    closing: Floats
    order: Floats
    deficit: Floats
    average_stock: Floats

    @property
    def opening(self) -> Floats:
        return np.hstack([self.level, self.closing[:, :-1]])


class Replay:
    """Orders and receipts, which are the same under every S: each order replaces what was used.

    An order is placed at the end of every `review`-th period of the item's life, and arrives
    `lead_time` periods later.

    >>> ledger = Replay(np.full((1, 4), 100.0), lead_time=np.array([0.5]), review=1).under(np.array([140.0]))
    >>> ledger.closing, ledger.deficit
    (array([[40., 40., 40., 40.]]), array([[ 0., 10., 10., 10.]]))
    """

    def __init__(self, history: Floats, lead_time: Floats, review: int) -> None:
        self._live = ~np.isnan(history)
        self._demand = np.nan_to_num(history)
        used = np.cumsum(self._demand, axis=1)
        reviewed = np.cumsum(self._live, axis=1) % review == 0
        ordered = np.maximum.accumulate(np.where(reviewed, used, 0), axis=1)

        whole, fraction = split_periods(lead_time)
        placed = np.arange(history.shape[1]) - 1 - whole[:, None]
        received = np.where(placed >= 0, np.take_along_axis(ordered, np.maximum(placed, 0), axis=1), 0)

        self._order = np.diff(ordered, axis=1, prepend=0)
        self._receipt = np.diff(received, axis=1, prepend=0)
        # Only a period with an arrival is split in two.
        self._wait = np.where(self._receipt > 0, fraction[:, None], 0)
        self._magnitude = used[:, -1:]
        # How far stock is below S at the end of the period, and just before the arrival.
        self._drop_at_close = used - received
        self._drop_at_arrival = self._drop_at_close + self._receipt - (1 - self._wait) * self._demand

    def level_without_deficit(self) -> Floats:
        """The least S under which the replay is never short."""
        drop = np.maximum(self._drop_at_close, np.where(self._wait > 0, self._drop_at_arrival, 0))
        return np.asarray(drop.max(axis=1, initial=0))

    def under(self, level: Floats) -> Ledger:
        """The ledger when each item's first period opens with its S."""
        level = level[:, None]
        closing = drop_noise(level - self._drop_at_close, self._magnitude)
        at_arrival = drop_noise(level - self._drop_at_arrival, self._magnitude)
        before = _average_stock(at_arrival, self._wait * self._demand, level)
        after = _average_stock(closing, (1 - self._wait) * self._demand, level)
        lowest = np.where(self._wait > 0, np.minimum(at_arrival, closing), closing)
        return Ledger(
            level=level,
            live=self._live,
            demand=self._demand,
            receipt=self._receipt,
            closing=closing,
            order=self._order,
            deficit=np.where(lowest < 0, -lowest, 0.0),
            average_stock=(self._wait * before + (1 - self._wait) * after) * self._live,
        )


def _average_stock(closing: Floats, demand: Floats, level: Floats) -> Floats:
    """The study's average stock over a stretch without an arrival, never negative."""
    available = closing + demand
    in_stock = 1 + divide(np.where(-closing < level, np.minimum(closing, 0), 0), level, otherwise=0)
    return np.maximum(np.where(closing >= 0, closing + demand / 2, available / 2 * in_stock), 0)
