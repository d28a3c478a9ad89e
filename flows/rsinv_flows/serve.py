"""`rsinv serve`: register the three flows, and run them as they fall due or are asked for."""

import asyncio
import re
import signal
import sys
from collections.abc import Callable
from contextlib import suppress
from datetime import UTC, datetime
from pathlib import Path
from typing import Any
from uuid import UUID

import httpx
from prefect import Flow, get_client
from prefect.deployments.runner import RunnerDeployment
from prefect.runner import Runner
from prefect.settings import get_current_settings
from prefect.types.entrypoint import EntrypointType

from rsinv_flows import flows
from rsinv_flows.catch_up import CatchUp
from rsinv_flows.schedule import plant_zone, review_schedule
from rsinv_tasks.notifications import check_blocks, notify, remember_channels
from rsinv_tasks.problems import InputError, printable
from rsinv_tasks.settings import Settings

_SECONDS_BETWEEN_CHECKS = 30


def serve(settings: Settings, config: Path | None, check_server: Callable[[], None]) -> None:
    """Until SIGINT or SIGTERM. `check_server` raises once there is no server left to wait for."""
    flows.check_api()
    check_blocks(settings)
    remember_channels(settings)
    # By default Prefect pauses the schedule on exit, which would lose a month that falls due meanwhile.
    runner = Runner(name="rsinv", limit=1, pause_on_shutdown=False)
    schedule = review_schedule(settings)
    deployments = [
        _deployment(flows.review, settings, config, schedules=[schedule]),
        _deployment(flows.backtest, settings, config),
        _deployment(flows.backfill, settings, config),
    ]
    ids: list[UUID] = [runner.add_deployment(deployment) for deployment in deployments]  # type: ignore[misc]
    with get_client(sync_client=True) as client:
        catch_up = CatchUp(client, settings, ids[0], ids)
        for run in catch_up.close_abandoned():
            _tell(settings, f"{run.name} crashed", "rsinv serve ended during this run, and has now started again.")
        catch_up.queue_missed()

        next_review = schedule.to_rrule().after(datetime.now(UTC))
        is_paused = not any(entry.active for entry in client.read_deployment(ids[0]).schedules)
        print(f"Prefect UI:  {httpx.URL(get_current_settings().ui_url or '').copy_with(userinfo=b'')}")
        print(f"Next review: {next_review:%Y-%m-%d %H:%M} ({plant_zone(settings)})", flush=True)
        if is_paused:
            _warn("The schedule is paused, so that review will not run. Switch it on in the UI.")
        if not (settings.notify.urls or settings.notify.blocks):
            _warn("Nobody will hear of a failed review. Set [notify] urls or blocks.")
        try:
            catch_up.repeat_stopped(asyncio.run(_run(runner, catch_up, check_server)))
        except InputError as error:
            _tell(settings, "serve has stopped", str(error))
            raise
    print("Stopped.")


def _deployment(flow: Flow[..., Any], settings: Settings, config: Path | None, **options: Any) -> RunnerDeployment:
    # Plants that share a server need names of their own. Prefect forbids these characters.
    name = re.sub(r"[/%&<>]", "-", printable(settings.plant.name)).strip() or "plant"
    parameters = {"config": str(config)} if config else {}
    return RunnerDeployment.from_flow(
        flow, name, parameters=parameters, entrypoint_type=EntrypointType.MODULE_PATH, **options
    )


async def _run(runner: Runner, catch_up: CatchUp, check_server: Callable[[], None]) -> datetime:
    """Returns when the signal to stop came."""
    loop = asyncio.get_running_loop()
    signals: asyncio.Queue[datetime] = asyncio.Queue()
    running = asyncio.create_task(runner.start())
    while not (runner.started or running.done()):
        await asyncio.sleep(0.01)
    for number in (signal.SIGINT, signal.SIGTERM):  # in place of the runner's own handler
        signal.signal(number, lambda *_: loop.call_soon_threadsafe(signals.put_nowait, datetime.now(UTC)))
    stop = asyncio.create_task(signals.get())
    try:
        while not (await asyncio.wait([stop, running], timeout=_SECONDS_BETWEEN_CHECKS, return_when="FIRST_COMPLETED"))[
            0
        ]:
            check_server()
            with suppress(httpx.HTTPError):  # the runner reports an outage, and gives up on a long one
                await asyncio.to_thread(catch_up.queue_missed)
    finally:
        if runner.started:
            await runner.astop()
        await asyncio.wait([running])
    if not stop.done():
        raise InputError(
            f"The runner gave up ({type(running.exception()).__name__}). "
            "Check that the Prefect API answers, and start rsinv serve again."
        )
    return stop.result()


def _tell(settings: Settings, subject: str, body: str) -> None:
    for problem in notify(settings, subject, body, failure=True):
        _warn(problem)


def _warn(message: str) -> None:
    print(f"Warning: {message}", file=sys.stderr, flush=True)
