"""Runs the real `domobci run` or `domobci demo` in a process of its own."""

import re
import signal
import subprocess
import time

import httpx

from tests.forked import Forked
from tests.needs import free_port

PASSWORD = "a long enough password"


def wait_until(condition, *, timeout_s=60, what="the condition"):
    """Returns the condition's first true value."""
    deadline_s, pause_s = time.monotonic() + timeout_s, 0.05
    while not (value := condition()):
        assert time.monotonic() < deadline_s, f"gave up waiting for {what}"
        time.sleep(pause_s)
        pause_s = min(1.2 * pause_s, 0.25)
    return value


class Service:
    """`api` is a caregiver's client, and `call` raises on any error status.

    `domobci` is a command to run in place of a fork.
    """

    def __init__(self, folder, command="run", *, domobci=None, log_in=True):
        self.port = free_port()
        self.url = f"http://127.0.0.1:{self.port}"
        self.api = httpx.Client(base_url=f"{self.url}/api/v1", timeout=60, trust_env=False)
        self._folder = folder
        self._domobci = domobci
        self._log_in = log_in
        self._arguments = [command, "--data", folder / "data", "--port", str(self.port)]
        self._arguments += ["--no-browser"] if command == "demo" else []

    def __enter__(self):
        try:
            self.start()
        except BaseException:
            self.__exit__()
            raise
        return self

    def __exit__(self, *_):
        self.api.close()
        self.process.send_signal(signal.SIGINT)
        try:
            self.process.wait(20)
        finally:
            self.kill()
        assert "Traceback" not in self.output, self.output

    @property
    def output(self):
        return (self._folder / "output.txt").read_text()

    def start(self):
        self._folder.mkdir(parents=True, exist_ok=True)
        with (self._folder / "output.txt").open("w") as output:
            if self._domobci:
                command = [*self._domobci, *self._arguments]
                self.process = subprocess.Popen(
                    command, stdout=output, stderr=output, cwd=self._folder
                )
            else:
                self.process = Forked(self._arguments, self._folder / "output.txt", self._folder)
        wait_until(self._answers, what="the service to start")
        if demo_token := re.search(r"API token: (\S+)", self.output):
            self.token = demo_token[1]
        elif self._log_in and (link := re.search(r"#setup=(\S+)", self.output)):
            account = {"secret": link[1], "name": "tester", "password": PASSWORD}
            self.token = self.call("POST", "/setup", json=account)["token"]
        else:
            return
        self.api.headers["Authorization"] = f"Bearer {self.token}"

    def kill(self):
        self.process.kill()
        self.process.wait()

    def call(self, method, path, **options):
        reply = self.api.request(method, path, **options)
        assert reply.is_success, f"{method} {path}: {reply.status_code} {reply.text}"
        return reply.json() if reply.content else None

    def history(self, kind):
        """The data of each such event, oldest first."""
        events = self.call("GET", "/history", params={"kind": kind, "limit": 1000})
        return [event["data"] for event in reversed(events)]

    def change_resident(self, resident_id, **changes):
        """Nested settings are merged, not replaced."""
        resident = self.call("GET", f"/residents/{resident_id}")
        for name, value in changes.items():
            resident[name] = resident[name] | value if isinstance(value, dict) else value
        self.call("PUT", f"/residents/{resident_id}", json=resident)

    def _answers(self):
        assert self.process.poll() is None, self.output
        try:
            return self.api.get("/health").is_success
        except httpx.TransportError:
            return False
