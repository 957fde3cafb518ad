"""The simulated resident, in real Chromium. It shows the wiring, not the accuracy."""

import pytest
from playwright.sync_api import expect

from tests.journeys.demo_page import BRISK, demo_page
from tests.needs import free_port, run_domobci
from tests.service import Service, wait_until

pytestmark = pytest.mark.long


def test_it_starts_calibrated_selects_nothing_off_the_grid_and_switches_the_plug(tmp_path):
    with demo_page(tmp_path, empty_trials_to_sleep=1, **BRISK) as demo:
        expect(demo.page.get_by_text("Simulated resident.")).to_be_visible()
        expect(demo.screen.locator("body[data-mode=asleep]")).to_be_visible(timeout=90_000)
        assert demo.service.history("selection") == []

        demo.service.change_resident("simulated", empty_trials_to_sleep=3)
        demo.look_at("Wake", "Heater", "Power", "Yes")
        expect(demo.appliance("heater")).to_contain_text("level 2")
        expect(demo.page.locator("#received")).to_contain_text("MQTT, heater plug: ON")
        expect(demo.screen.locator("#switched-on")).to_have_text("Heater")
        assert demo.service.history("command")[0]["outcome"]["status"] == "confirmed"


def test_the_demo_starts_again_in_its_own_folder_after_a_crash(tmp_path):
    with Service(tmp_path, "demo") as service:
        service.change_resident("simulated", language="es")
        service.kill()
        service.start()
        assert service.call("GET", "/residents/simulated")["language"] == "es"
        heater_on = {"appliance": "heater", "command": "on"}
        wait_until(lambda: service.api.post("/commands?confirmed=true", json=heater_on).is_success)


def test_the_demo_keeps_out_of_a_real_rooms_data(tmp_path):
    with Service(tmp_path):
        pass
    done = run_domobci("demo", "--data", tmp_path / "data", "--port", free_port(), "--no-browser")
    assert done.returncode == 1
    assert done.stderr.count("\n") == 1
    assert "holds a real room's data" in done.stderr
