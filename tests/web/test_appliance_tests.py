import pytest

from domobci.demo.virtual_plug import VirtualPlug
from tests.doubles.mosquitto import Mosquitto
from tests.service import wait_until

HEATER = {"name": "Heater", "profile": "heater", "plug": {"driver": "broker", "address": "heat"}}


@pytest.fixture
def broker(client, tmp_path):
    with Mosquitto(tmp_path) as mosquitto:
        client.put("/drivers/broker", json={"kind": "mqtt", "port": mosquitto.port})
        yield mosquitto


def trial(client, command=None):
    return client.post("/appliance-tests", json={"appliance": HEATER, "command": command})


def test_a_plug_is_left_off_and_nothing_is_kept(client, broker):
    switched = []
    with VirtualPlug(broker.port, "heat", switched.append):
        wait_until(lambda: client.get("/drivers/broker/plugs").json())
        assert trial(client).json()["outcome"] is None
        assert switched == []
        assert trial(client, "on").json()["outcome"]["status"] == "confirmed"
        assert switched == [True, False]
    assert client.get("/appliances").json() == client.get("/timers").json() == {}


def test_a_failure_is_told_and_nothing_is_kept(client, broker):
    broker.stop()
    assert trial(client, "on").json()["outcome"]["status"] == "failed"
    assert client.get("/appliances").json() == client.get("/timers").json() == {}


def test_it_is_no_way_round_the_owner_of_a_plug(client, broker):
    client.put("/appliances/heater", json=HEATER)
    assert trial(client, "on").json() == {"detail": "its plug already belongs to 'heater'"}
