"""A disk that is really full: a small file system that only the test's own process can see."""

import subprocess
import sys
from contextlib import suppress
from pathlib import Path

from tests.needs import missing, program
from tests.service import wait_until
from tests.web.people import log_in, serving, set_up


def test_the_service_starts_and_takes_calls_on_a_full_disk_and_recovers(tmp_path):
    script = 'mount -t tmpfs -o size=8m tmpfs "$0" && exec "$@"'
    on_small_disk = [program("unshare"), "--map-root-user", "--mount", "sh", "-c", script, tmp_path]
    if subprocess.run([*on_small_disk, "true"], capture_output=True, check=False).returncode:
        missing("needs a private mount namespace")
    command = [*on_small_disk, sys.executable, "-m", __name__, tmp_path]
    root = Path(__file__).parents[2]
    result = subprocess.run(command, capture_output=True, text=True, check=False, cwd=root)
    assert (result.returncode, result.stdout) == (0, "recovered\n"), result.stderr


def fill(path):
    with suppress(OSError), path.open("ab", buffering=0) as file:
        while True:
            file.write(bytes(4096))


def live_through_a_full_disk(disk):
    with serving(disk / "data") as (client, access):
        set_up(client, access)
        client.put("/residents/ana", json={"name": "Ana", "input": "touch"}).raise_for_status()
    fill(disk / "filler")
    with serving(disk / "data") as (client, _):
        fill(disk / "filler")
        assert log_in(client, "Ana").status_code == 200
        assert client.put("/residents/luis", json={"name": "Luis"}).status_code == 507
        assert client.post("/backups").status_code == 507
        assert client.post("/control/start", json={"resident": "ana"}).json()["resident"] == "ana"
        call = client.post("/help").json()
        assert client.post(f"/help/{call['id']}/acknowledge").status_code == 200
        assert client.post("/control/stop").json()["mode"] == "stopped"
        assert "full" in client.get("/health/problems").json()["storage"]
        assert client.get("/health").json()["status"] == "degraded"

        (disk / "filler").unlink()
        client.put("/residents/luis", json={"name": "Luis"}).raise_for_status()
        wait_until(lambda: client.get("/health").json()["status"] == "ok")
        assert list(client.get("/residents").json()) == ["ana", "luis"]
    print("recovered")


if __name__ == "__main__":
    live_through_a_full_disk(Path(sys.argv[1]))
