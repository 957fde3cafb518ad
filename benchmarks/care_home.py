"""How soon calls and dead rooms show on the ward page of a large care home.

    python -m benchmarks.care_home [--rooms 200] [--calls 300]

The rooms are the real service without headset, screen or web server, in five processes. Each has
its own data folder and its own login to a Mosquitto with the sample ACL. `domobci ward` serves
the page to Chromium, which answers each call that it shows. A time runs from just before the
room makes the call, or is stopped, to the frame after the one that drew it.
"""

import argparse
import asyncio
import multiprocessing
import os
import random
import signal
import subprocess
import sys
import tempfile
import time
from collections import Counter
from contextlib import AsyncExitStack, ExitStack, suppress
from multiprocessing.connection import Connection
from pathlib import Path

import numpy as np
import psutil
from playwright.sync_api import Page

from tests.browser import chromium
from tests.care_home import WardService, room_on
from tests.doubles.mosquitto import Mosquitto
from tests.needs import PROJECT, program
from tests.panel.pages import log_in
from tests.service import PASSWORD, wait_until

PROCESSES = 5
CALLS_PER_S = 10
CALL_LIMIT_S, DEATH_LIMIT_S = 1, 30

WATCH = """() => {
    window.shown = {};
    const met = new Set();
    const note = (key, then) => {
        if (met.has(key)) return;
        met.add(key);
        shown[`made ${key}`] = Date.now() / 1000;
        requestAnimationFrame(() => requestAnimationFrame(() => {
            shown[key] = Date.now() / 1000;
            then?.();
        }));
    };
    new MutationObserver(() => {
        for (const call of document.querySelectorAll(".ward-call")) {
            note(call.dataset.call, () => call.querySelector("button")?.click());
        }
        for (const room of document.querySelectorAll("[data-link=offline]")) {
            note(`lost ${room.dataset.room}`);
        }
    }).observe(document.body, { childList: true, subtree: true });
}"""


def run_wing(port: int, folder: Path, names: list[str], pipe: Connection) -> None:
    """Calls from each room that is named on the pipe. None hangs it with its connections alive."""

    async def run() -> None:
        async with AsyncExitStack() as stack:
            rooms = {
                name: await stack.enter_async_context(
                    room_on(port, folder, name, username=name, password=PASSWORD)
                )
                for name in names
            }
            while name := await asyncio.to_thread(pipe.recv):
                desk = rooms[name].parts.help_desk
                is_new, started_s = not desk.open_calls, time.time()
                pipe.send((desk.call("resident").id, started_s) if is_new else None)
            time.sleep(3600)

    asyncio.run(run())


class Wing:
    def __init__(self, port: int, folder: Path, names: list[str]) -> None:
        context = multiprocessing.get_context("spawn")
        self.names = names
        self.pipe, theirs = context.Pipe()
        self.process = context.Process(target=run_wing, args=(port, folder, names, theirs))
        self.process.start()

    def close(self) -> None:
        self.process.kill()
        self.process.join()


def delays_s(page: Page, started_s: dict[str, float]) -> list[float]:
    keys = list(started_s)
    wait_until(lambda: page.evaluate("keys => keys.every((key) => key in shown)", keys))
    shown_s = page.evaluate("shown")
    return [shown_s[key] - started_s[key] for key in keys]


def time_calls(page: Page, callers: list[tuple[Wing, str]], gap_s: float) -> list[float]:
    for wing, name in callers:
        wing.pipe.send(name)
        if gap_s:
            # Unlike a sleep, this goes on reading what the browser reports.
            page.wait_for_timeout(random.expovariate(1) * gap_s * 1000)
    started_s = {}
    for wing, _ in callers:
        while not wing.pipe.poll():
            page.wait_for_timeout(50)
        started_s.update(filter(None, [wing.pipe.recv()]))
    delays = delays_s(page, started_s)
    made_s = {f"made {key}": at_s for key, at_s in started_s.items()}
    report("in the page but not yet drawn", delays_s(page, made_s))
    wait_until(lambda: page.locator(".ward-call").count() == 0, what="every call to be closed")
    return delays


def report(title: str, delays: list[float]) -> None:
    median, p99, longest = np.percentile(delays, [50, 99, 100])
    print(
        f"{title}: {len(delays)} times, median {median:.3f} s, p99 {p99:.3f} s,"
        f" longest {longest:.3f} s; load average {os.getloadavg()[0]:.1f}",
        flush=True,
    )


def processor_s() -> Counter[str]:
    used: Counter[str] = Counter()
    for child in psutil.Process().children(recursive=True):
        with suppress(psutil.Error):
            is_ward, is_wing = "ward" in child.cmdline(), "spawn_main" in str(child.cmdline())
            name = "ward" if is_ward else "rooms" if is_wing else child.name()
            used[name] += sum(child.cpu_times()[:2])
    return used


def measure(page: Page, wings: list[Wing], calls: int) -> bool:
    everyone = [(wing, name) for wing in wings for name in wing.names]
    online = page.locator("[data-link=online]")
    wait_until(lambda: online.count() == len(everyone), timeout_s=600, what="every room")
    page.evaluate(WATCH)
    random.seed(0)
    random.shuffle(everyone)
    before, began_s = processor_s(), time.monotonic()
    steady = time_calls(page, [everyone[n % len(everyone)] for n in range(calls)], 1 / CALLS_PER_S)
    report(f"a call, at up to {CALLS_PER_S} a second", steady)
    for name, used_s in (processor_s() - before).items():
        print(f"  {name} used {used_s / (time.monotonic() - began_s):.0%} of a core")
    report("a call, with every room calling at once", time_calls(page, everyone, 0))

    killed, frozen, hung = wings[:3]
    stopped_s = time.time()
    killed.process.kill()
    os.kill(frozen.process.pid, signal.SIGSTOP)
    hung.pipe.send(None)
    deaths = []
    for title, wing in [("killed", killed), ("frozen", frozen), ("hung but connected", hung)]:
        delays = delays_s(page, {f"lost {name}": stopped_s for name in wing.names})
        report(f"a room that is {title}", delays)
        deaths += delays
    wrongly_lost = sum(key.startswith("lost ") for key in page.evaluate("shown")) - len(deaths)
    print(f"live rooms that were ever shown as offline: {wrongly_lost}")
    is_quick = np.percentile(steady, 99) <= CALL_LIMIT_S and max(deaths) <= DEATH_LIMIT_S
    return bool(is_quick and min(deaths) > 0 and not wrongly_lost)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rooms", type=int, default=200)
    parser.add_argument("--calls", type=int, default=300)
    options = parser.parse_args()
    names = [str(101 + number) for number in range(options.rooms)]
    os.environ["DOMOBCI_BROKER_PASSWORD"] = PASSWORD
    with ExitStack() as stack:
        folder = Path(stack.enter_context(tempfile.TemporaryDirectory()))
        users = folder / "users"
        users.write_text("".join(f"{login}:{PASSWORD}\n" for login in [*names, "ward"]))
        subprocess.run([program("mosquitto_passwd"), "-U", users], check=True)
        settings = f"password_file {users}\nacl_file {PROJECT / 'docs' / 'mosquitto.acl'}"
        port = stack.enter_context(Mosquitto(folder, settings)).port
        ward = stack.enter_context(WardService(folder / "ward", port, "--broker-user", "ward"))
        wings = []
        for first in range(PROCESSES):
            wings.append(Wing(port, folder, names[first::PROCESSES]))
            stack.callback(wings[-1].close)
        context = stack.enter_context(chromium(width=1920, height=1080, whole=True))
        log_in(context, ward)
        page = context.new_page()
        page.goto(ward.url)
        if not measure(page, wings, options.calls):
            sys.exit("a target was missed")


if __name__ == "__main__":
    main()
