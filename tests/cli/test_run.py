"""The real `domobci run`, and the commands that work on its data folder."""

import asyncio
import json
import re
import signal
import socket
import ssl
import tempfile
from contextlib import contextmanager
from pathlib import Path
from subprocess import PIPE, Popen

import httpx
import psutil
import pytest
import trustme
from typer.testing import CliRunner
from websockets.exceptions import ConnectionClosedError
from websockets.sync.client import connect

from domobci.cli import backup, password, restore, run
from domobci.control.room import open_room
from domobci.control.waiting import cancel
from domobci.errors import DomoError
from domobci.web.server import Tls
from domobci.web.watchdog import reassure_systemd
from tests.needs import DOMOBCI, free_port
from tests.service import PASSWORD, Service, wait_until


def command(module, *arguments, **options):
    arguments = list(map(str, arguments))
    return CliRunner().invoke(module.app, arguments, catch_exceptions=False, **options).output


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("run")


@pytest.fixture(scope="module")
def service(folder):
    with Service(folder) as service:
        yield service


def test_it_answers_on_loopback_with_no_login_headset_or_broker(service):
    sockets = psutil.Process(service.process.pid).net_connections("tcp")
    assert {one.laddr.ip for one in sockets if one.laddr.port == service.port} == {"127.0.0.1"}
    with httpx.Client(base_url=service.url, timeout=60, trust_env=False) as stranger:
        health = stranger.get("/api/v1/health").json()
        assert "/api/v1/health" in stranger.get("/openapi.json").json()["paths"]
    assert (health["status"], health["parts"]["eeg"]) == ("ok", False)
    assert re.search(rf"{service.url}/panel/#setup=\S{{32}}", service.output)


def test_a_second_process_is_refused_also_after_a_backup(service, folder):
    service.call("POST", "/backups")
    with pytest.raises(DomoError, match="another DomoBCI is using"):
        command(run, "--data", folder / "data", "--port", free_port())


def test_a_large_socket_message_ends_the_connection(service):
    address = f"ws://127.0.0.1:{service.port}/api/v1/events"
    headers = {"Authorization": f"Bearer {service.token}"}
    with connect(address, additional_headers=headers, proxy=None) as events:
        events.send("x" * 20_000)
        with pytest.raises(ConnectionClosedError, match="1009"):
            list(events)


def test_a_restore_in_the_panel_restarts_the_room_by_itself(service):
    service.call("PUT", "/residents/ana", json={"name": "Ana", "input": "touch"})
    made = service.call("POST", "/backups")
    service.change_resident("ana", name="Changed")
    service.call("POST", "/control/start", json={"resident": "ana"})
    assert service.call("POST", f"/backups/{made['id']}/restore")["restarts"]
    wait_until(lambda: service.output.count("DomoBCI is at") == 2)
    assert service.call("GET", "/residents/ana")["name"] == "Ana"
    assert service.call("GET", "/control")["resident"] == "ana"
    assert service.call("GET", "/changes")[0]["action"] == "restore_backup"
    assert service.output.count("#setup=") == 1


def test_backup_works_beside_the_service_and_restore_only_away_from_it(service, folder, tmp_path):
    service.call("PUT", "/residents/luis", json={"name": "Luis"})
    command(backup, tmp_path, "--data", folder / "data")
    (file,) = tmp_path.glob("domobci-*.zip")
    with pytest.raises(DomoError, match="another DomoBCI is using"):
        command(restore, file, "--data", folder / "data")
    with pytest.raises(DomoError, match="not overwritten"):
        command(backup, folder / "output.txt", "--data", folder / "data")
    with pytest.raises(DomoError, match="holds no DomoBCI data"):
        command(backup, tmp_path, "--data", tmp_path / "none")
    assert "Restored" in command(restore, file, "--data", tmp_path / "new")
    with open_room(tmp_path / "new") as room:
        assert room.parts.residents.get("luis").name == "Luis"


def test_a_password_is_reset_while_the_service_runs(service, folder):
    data, account = ("--data", folder / "data"), {"name": "Eva", "password": PASSWORD}
    service.call("POST", "/accounts", json=account)
    login = {"Authorization": f"Bearer {service.call('POST', '/login', json=account)['token']}"}
    with pytest.raises(DomoError, match="the accounts are: tester, Eva"):
        command(password, "Eve", *data)
    with pytest.raises(DomoError, match="10 to 200 characters"):
        command(password, "eva", *data, input="short\n")
    command(password, "eva", *data, input="the new password\r\n")
    assert service.api.get("/me", headers=login).status_code == 401
    service.call("POST", "/login", json=account | {"password": "the new password"})
    assert "the new password" not in service.output and PASSWORD not in service.output


@contextmanager
def systemd(monkeypatch):
    """A socket of our own in the place of systemd's, on a path short enough for one."""
    with (
        tempfile.TemporaryDirectory() as folder,
        socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM) as receiver,
    ):
        receiver.bind(str(Path(folder, "notify")))
        receiver.settimeout(60)
        monkeypatch.setenv("NOTIFY_SOCKET", receiver.getsockname())
        monkeypatch.setenv("WATCHDOG_USEC", "30000")
        yield receiver


def test_as_a_system_service_with_tls(tmp_path, monkeypatch):
    authority, port, trusting = trustme.CA(), free_port(), ssl.create_default_context()
    issued = authority.issue_cert("127.0.0.1")
    issued.cert_chain_pems[0].write_to_path(tmp_path / "cert.pem")
    issued.private_key_pem.write_to_path(tmp_path / "key.pem")
    authority.configure_trust(trusting)
    with pytest.raises(DomoError, match=r"cert\.pem: .* give --tls-key"):
        Tls(tmp_path / "cert.pem")

    arguments = ["run", "--data", "data", "--port", str(port), "--log-json"]
    arguments += ["--tls-cert", "cert.pem", "--tls-key", "key.pem"]
    with (
        systemd(monkeypatch) as receiver,
        Popen([*DOMOBCI, *arguments], cwd=tmp_path, stdout=PIPE, stderr=PIPE, text=True) as process,
        httpx.Client(
            base_url=f"https://127.0.0.1:{port}", verify=trusting, timeout=60, trust_env=False
        ) as api,
    ):
        try:
            assert [receiver.recv(99) for _ in range(2)] == [b"READY=1", b"WATCHDOG=1"]
            assert str(api.base_url) in process.stdout.readline()
            secret = process.stdout.readline().strip().partition("#setup=")[2]
            account = {"secret": secret, "name": "Ana", "password": PASSWORD}
            assert "Secure" in api.post("/api/v1/setup", json=account).headers["set-cookie"]
            api.post("/api/v1/login", json={"name": "Ana", "password": "wrong"})
            api.close()
            process.send_signal(signal.SIGTERM)
            _, logged = process.communicate(timeout=60)
        finally:
            process.kill()
    assert process.returncode == 0
    assert json.loads(logged.splitlines()[0])["message"] == "a login from 127.0.0.1 failed"
    assert (tmp_path / "data" / "logs" / "domobci.jsonl").read_text() == logged


async def test_the_watchdog_hears_nothing_while_the_event_loop_is_stuck(monkeypatch):
    with systemd(monkeypatch) as receiver:
        task = asyncio.create_task(reassure_systemd())
        await asyncio.sleep(0)
        assert receiver.recv(99) == b"READY=1"
        receiver.settimeout(0.2)
        with pytest.raises(TimeoutError):
            receiver.recv(99)
        await asyncio.sleep(0.02)
        assert receiver.recv(99) == b"WATCHDOG=1"
        await cancel(task)
