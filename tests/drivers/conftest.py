import pytest

from domobci.drivers.registry import make_driver, parse_config
from tests.doubles.mosquitto import Mosquitto


@pytest.fixture
async def connect():
    """Makes drivers from their settings, and closes them afterwards."""
    made = []

    def make(kind, **settings):
        made.append(make_driver(parse_config({"kind": kind, **settings})))
        return made[-1]

    yield make
    for driver in made:
        await driver.close()


@pytest.fixture
def mosquitto(tmp_path):
    with Mosquitto(tmp_path) as running:
        yield running
