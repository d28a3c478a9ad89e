"""A stage as a Prefect task."""

from collections.abc import Callable
from typing import ParamSpec, TypeVar

from prefect import task
from prefect.cache_policies import NO_CACHE

P = ParamSpec("P")
R = TypeVar("R")


def as_task(title: str, stage: Callable[P, R]) -> Callable[P, R]:
    """Nothing is cached or persisted: hashing a catalogue costs seconds, and the settings hold passwords."""
    return task(name=title, task_run_name=title, cache_policy=NO_CACHE, persist_result=False)(stage)
