"""Start a command's sequence: as a flow where a Prefect API is configured, else as plain calls."""

import os
from pathlib import Path

from rsinv_flows import terminal
from rsinv_flows.backfill import run_backfill
from rsinv_flows.backtest import run_backtest
from rsinv_flows.backtest_terminal import show_backtest
from rsinv_flows.review import run_review
from rsinv_tasks.settings import Settings


def launch_review(settings: Settings, period: str | None) -> None:
    """Review, with progress on the way and a summary at the end."""
    with terminal.progress() as step:
        if _use_prefect():
            from rsinv_flows.flows import as_flow, review

            outcome = as_flow(lambda: review(period=period), settings, step)
        else:
            outcome = run_review(settings, period, step)
    terminal.show_outcome(outcome, period_was_given=period is not None)


def launch_backtest(settings: Settings, period: str | None, months: int | None) -> None:
    """Backtest, with progress on the way and the comparison at the end."""
    with terminal.progress() as step:
        if _use_prefect():
            from rsinv_flows.flows import as_flow, backtest

            outcome = as_flow(lambda: backtest(period=period, months=months), settings, step)
        else:
            outcome = run_backtest(settings, period, months, step)
    show_backtest(outcome)


def launch_backfill(settings: Settings, first: str, last: str | None) -> None:
    """Backfill, with progress on the way and what was filled at the end."""
    with terminal.progress() as step:
        outcome = run_backfill(settings, first, last, step)
    terminal.show_backfill(outcome)


def _use_prefect() -> bool:
    # The server gets the logs. Here they would bury the summary, and add a traceback to a plain error.
    os.environ.setdefault("PREFECT_LOGGING_HANDLERS_CONSOLE_LEVEL", "CRITICAL")
    return _prefect_api_is_configured()


def _prefect_api_is_configured() -> bool:
    if "PREFECT_API_URL" in os.environ:
        return bool(os.environ["PREFECT_API_URL"])
    # Asking Prefect takes seconds, so ask only if one of the files that it reads could name an API.
    home = Path(os.environ.get("PREFECT_HOME") or "~/.prefect").expanduser()
    profiles = Path(os.environ.get("PREFECT_PROFILES_PATH") or home / "profiles.toml")
    marks = {
        profiles: b"",
        Path("prefect.toml"): b"",
        Path(".env"): b"PREFECT",
        Path("pyproject.toml"): b"tool.prefect",
    }
    if not any(
        os.access(path, os.R_OK) and path.is_file() and mark in path.read_bytes() for path, mark in marks.items()
    ):
        return False
    from prefect.settings import get_current_settings

    return bool(get_current_settings().api.url)
