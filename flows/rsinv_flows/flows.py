"""The review and the backtest as Prefect flows."""

from collections.abc import Callable
from contextvars import ContextVar
from pathlib import Path

from prefect import flow, get_client, get_run_logger

from rsinv_flows.backtest import BacktestOutcome, run_backtest
from rsinv_flows.review import Outcome, R, Step, run_review
from rsinv_tasks.prefect_tasks import as_task
from rsinv_tasks.problems import InputError, Notice
from rsinv_tasks.reports.backtest import verdicts
from rsinv_tasks.reports.wording import headline
from rsinv_tasks.settings import Settings, load_settings

# Prefect stores a flow's parameters in clear, and a URL on the command line may hold a password.
_from_command_line: ContextVar[tuple[Settings, Step] | None] = ContextVar("from_command_line", default=None)


@flow(name="rsinv-review", persist_result=False)
def review(config: str | None = None, period: str | None = None) -> Outcome:
    """Review the stock, and suggest what to buy.

    Args:
        config: The path of the settings file; by default rsinv.toml in the working folder.
        period: The month to plan, as YYYY-MM; by default as for `rsinv run`.
    """
    settings, step = _prepare(config)
    outcome = run_review(settings, period, step)
    _log(outcome.results.warnings, f"{outcome.results.period}: {headline(outcome.results)}")
    return outcome


@flow(name="rsinv-backtest", persist_result=False)
def backtest(config: str | None = None, period: str | None = None, months: int | None = None) -> BacktestOutcome:
    """Replay the past under each policy, and compare them.

    Args:
        config: The path of the settings file; by default rsinv.toml in the working folder.
        period: The month after the last one to replay, as YYYY-MM; by default as for `rsinv run`.
        months: How many months to replay; by default as for `rsinv backtest`.
    """
    settings, step = _prepare(config)
    outcome = run_backtest(settings, period, months, step)
    _log(outcome.results.warnings, verdicts(outcome.results))
    return outcome


def as_flow(call: Callable[[], R], settings: Settings, step: Step) -> R:
    """Call a flow in this process, with settings that are already loaded."""
    with get_client(sync_client=True) as client:
        if (error := client.api_healthcheck()) is not None:
            address = client.api_url.copy_with(userinfo=b"")
            raise InputError(
                f"The Prefect API at {address} does not answer ({type(error).__name__}). "
                "Start the server, or set PREFECT_API_URL to nothing to run without Prefect."
            )
    token = _from_command_line.set((settings, lambda title, stage: step(title, as_task(title, stage))))
    try:
        return call()
    finally:
        _from_command_line.reset(token)


def _prepare(config: str | None) -> tuple[Settings, Step]:
    return _from_command_line.get() or (load_settings(Path(config) if config else None), as_task)


def _log(warnings: list[Notice], summary: str) -> None:
    logger = get_run_logger()
    for notice in warnings:
        logger.warning("%s", notice.message)
    logger.info("%s", summary)
