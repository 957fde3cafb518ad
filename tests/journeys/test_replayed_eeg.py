"""Real EEG, replayed over LSL into the running service, switches appliances."""

import json
import queue

import numpy as np
import pytest

from domobci.demo.virtual_irtoy import VirtualIrToy
from domobci.demo.virtual_plug import VirtualPlug
from domobci.eeg.markers import PUBLISHED_STREAM, MarkerSource, Selection
from domobci.ir.catalog import Catalog
from domobci.ir.recognise import recognise
from tests.doubles.mosquitto import Mosquitto, Spy
from tests.needs import run_domobci, shared
from tests.service import Service, wait_until

pytestmark = pytest.mark.long

# The cells of the bundled 1×7 tree.
CELLS = [
    "tv power",
    "tv volume_up",
    "tv volume_down",
    "tv channel_up",
    "tv channel_down",
    "plug on",
    "plug off",
]


def succeeds(*arguments):
    done = run_domobci(*arguments)
    assert done.returncode == 0, done.stderr
    return done.stdout


def test_the_attended_commands_arrive_in_order_and_equal_those_of_decode(tmp_path):
    training = shared("eeg/corpus/menu7-A-day1-run1.npz")
    played = shared("eeg/corpus/menu7-A-day1-run2.npz")
    model = tmp_path / "model.npz"
    succeeds("train", training, "-o", model)
    decoded = [t["cell"] for t in json.loads(succeeds("decode", model, played, "--json"))["trials"]]
    with np.load(played) as table:
        targets = table["target"].tolist()

    keys = Catalog(tmp_path).remote("demo-tv").keys
    key_names = {recognise(signal.press()): name for name, signal in keys.items()}
    arrived, published = [], queue.Queue()
    markers = MarkerSource(PUBLISHED_STREAM, published.put, lambda problem: None)
    with (
        Mosquitto(tmp_path) as broker,
        VirtualIrToy(lambda press: arrived.append(f"tv {key_names[recognise(press)]}")) as toy,
        VirtualPlug(broker.port, "lamp", lambda on: None) as plug,
        Spy(broker.port, lambda _, topic, text: note_plug_command(arrived, topic, text)),
        Service(tmp_path) as service,
    ):
        assert plug.online.wait(30)
        service.call("PUT", "/drivers/emitter", json={"kind": "irtoy", "port": toy.port})
        service.call("PUT", "/drivers/broker", json={"kind": "mqtt", "port": broker.port})
        tv = {"name": "TV", "profile": "tv", "ir": {"emitter": "emitter", "remote": "demo-tv"}}
        lamp = {"name": "Lamp", "profile": "plug", "plug": {"driver": "broker", "address": "lamp"}}
        service.call("PUT", "/appliances/tv", json=tv)
        service.call("PUT", "/appliances/plug", json=lamp)
        service.call("PUT", "/residents/a", json={"name": "A", "menu": "seven"})
        service.call("PUT", "/residents/a/model", content=model.read_bytes())
        service.call("POST", "/control/start", json={"resident": "a", "presenter": "markers"})
        markers.start()
        try:
            succeeds("replay", played, "--speed", 5, "--wait", 60)
            selected = [cell for cell in decoded if cell is not None]
            wait_until(lambda: len(service.history("command")) >= len(selected))
        finally:
            markers.stop()
        live = [event["cell"] for event in service.history("selection")]
        outcomes = [event["outcome"]["status"] for event in service.history("command")]

    pairs = list(zip(targets, decoded, strict=True))
    assert [cell for target, cell in pairs if target >= 0] == [3, 2, 6, 4, 0, 5, 1]
    assert sum(cell is not None for target, cell in pairs if target < 0) <= 1
    assert live == selected
    assert arrived == [CELLS[cell] for cell in selected]
    assert outcomes == ["sent" if cell < 5 else "confirmed" for cell in selected]
    assert [timed.marker for timed in published.queue] == [Selection(cell=c) for c in selected]
    assert toy.faults == []


def note_plug_command(arrived, topic, text):
    if topic.startswith("cmnd/lamp/POWER") and text:
        arrived.append(f"plug {text.lower()}")
