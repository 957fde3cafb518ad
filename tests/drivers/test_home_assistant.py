import pytest

from domobci.drivers.plugs import PlugLink
from tests.doubles.home_assistant import TOKEN, HomeAssistantServer
from tests.drivers.common import fails
from tests.needs import free_port


@pytest.fixture
def server():
    states = {"cover.blind": "open", "switch.heater": "off", "light.gone": "unavailable"}
    with HomeAssistantServer(states) as running:
        yield running


@pytest.fixture
def driver(server, connect):
    return connect("home_assistant", url=server.url, token=f" {TOKEN}\n")


async def test_a_service_call(server, driver):
    await driver.call("cover.set_cover_position", "cover.blind", {"position": 50})
    data = {"position": 50, "entity_id": "cover.blind"}
    assert server.calls == [("cover/set_cover_position", data)]


@pytest.mark.parametrize(
    ("entity", "reason"), [("light.typo", "not_set_up"), ("light.gone", "unreachable")]
)
async def test_a_missing_entity_is_not_a_success(server, driver, entity, reason):
    with fails(reason, entity):
        await driver.call("light.turn_on", entity, {})
    assert server.calls == []


async def test_a_switch_is_a_plug_whose_state_is_read_back(server, driver):
    plug = driver.plug(PlugLink(driver="ha", address="switch.heater"))
    await plug.switch_on(None)
    assert (plug.on, server.states["switch.heater"]) == (True, "on")
    server.states["switch.heater"] = "off"
    await driver.check()
    assert plug.on is False
    server.obeys = False
    with fails("no_answer", "did not confirm"):
        await plug.switch_on(None)
    assert plug.on is None


async def test_its_switches_are_found(driver):
    found = [(plug.link["address"], plug.online) for plug in await driver.find_plugs()]
    assert found == [("switch.heater", True), ("light.gone", False)]


async def test_the_connection_test_names_the_cause(server, connect):
    with fails("not_set_up", "refused the token"):
        await connect("home_assistant", url=server.url, token="wrong").check()
    with fails("unreachable", "is not Home Assistant"):
        await connect("home_assistant", url=f"{server.url}/other", token=TOKEN).check()
    with fails("unreachable"):
        await connect("home_assistant", url=f"http://127.0.0.1:{free_port()}", token=TOKEN).check()
