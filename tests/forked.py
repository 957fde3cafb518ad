"""Starts `domobci` as a fork of a process that has done its imports, which take most of a start."""

import gc
import multiprocessing
import os
import pkgutil
import subprocess
import sys
from pathlib import Path

from domobci.cli.main import main

_API = Path(__file__).parents[1] / "domobci/web/api"
_ROUTERS = [f"domobci.web.api.{found.name}" for found in pkgutil.iter_modules([str(_API)])]
_PROCESSES = multiprocessing.get_context("forkserver")
_PROCESSES.set_forkserver_preload([__name__, "domobci.cli.run", "domobci.cli.demo", *_ROUTERS])


def _run(arguments, output, folder, environment):
    gc.freeze()  # Walking the parent's objects would copy every page of them.
    with output.open("a") as file:
        os.dup2(file.fileno(), 1)
        os.dup2(file.fileno(), 2)
    os.chdir(folder)
    os.environ.clear()
    os.environ.update(environment)
    sys.argv = ["domobci", *arguments]
    main()


class Forked:
    """As much of `subprocess.Popen` as the tests use. What it prints is added to `output`."""

    def __init__(self, arguments, output, folder):
        given = list(map(str, arguments)), output, folder, dict(os.environ)
        self._process = _PROCESSES.Process(target=_run, args=given)
        self._process.start()
        self.pid = self._process.pid

    def poll(self):
        return self._process.exitcode

    def send_signal(self, number):
        if self.poll() is None:
            os.kill(self.pid, number)

    def kill(self):
        self._process.kill()

    def wait(self, timeout=None):
        self._process.join(timeout)
        if self.poll() is None:
            raise subprocess.TimeoutExpired("domobci", timeout)
        return self.poll()
