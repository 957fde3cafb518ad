"""The simulated resident, in real Chromium. It shows the wiring, not the accuracy."""

import pytest
from playwright.sync_api import expect

from tests.journeys.demo_page import demo_page
from tests.needs import free_port, run_domobci
from tests.service import Service, wait_until

# The careful pace keeps chance from failing these tests.
BRISK = {"pace": "careful", "flashing": {"pause_s": 0.8}}


@pytest.mark.timeout(600)
def test_the_resident_calibrates_and_completes_the_four_tasks(tmp_path):
    with demo_page(tmp_path, **BRISK) as demo:
        service = demo.service
        first_model = service.call("GET", "/residents/simulated/model")
        demo.page.get_by_role("button", name="Calibrate again").click()
        expect(demo.screen.locator("#board .cued")).to_have_count(1)
        (result,) = wait_until(lambda: service.history("calibration"), timeout_s=360)
        assert (result["status"], result["has_recording"]) == ("trained", True)
        assert service.call("GET", "/residents/simulated/model")["id"] == result["id"]
        assert result["id"] != first_model["id"]
        wait_until(lambda: service.call("GET", "/control")["mode"] == "awake")

        demo.look_at("TV", "Power", "2", "Volume up", "Back")
        demo.look_at("Phone", "3", "4", "Pick up or hang up", "Yes", "Back")
        demo.look_at("Fan", "On or speed", "Fan 1", "Off in 30 min", "Back")
        demo.look_at("Lights", "On", "Orange", "Flash mode")

        expect(demo.appliance("tv")).to_have_text("channel 2 · volume 6")
        expect(demo.appliance("phone")).to_have_text("calling 34")
        expect(demo.appliance("fan")).to_contain_text("speed 1 · fan 1 · off in ")
        expect(demo.appliance("lights")).to_have_text("orange · level 3 · flash mode")
        for untouched in ("heater", "hifi", "dvd", "media_drive"):
            expect(demo.appliance(untouched)).to_have_text("off")


@pytest.mark.timeout(300)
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


@pytest.mark.timeout(300)
@pytest.mark.parametrize(
    ("paradigm", "look"),
    [("checkerboard", "honeycomb"), ("single", "brighten"), ("central", "colour")],
)
def test_each_other_paradigm_completes_a_task(tmp_path, paradigm, look):
    flashing = BRISK["flashing"] | {"paradigm": paradigm, "look": look}
    with demo_page(tmp_path, **BRISK | {"flashing": flashing}) as demo:
        stages = 2 if paradigm == "central" else 1
        for label in ("Lights", "On", "Orange", "Flash mode"):
            demo.look_at(*[label] * stages)
        expect(demo.appliance("lights")).to_have_text("orange · level 3 · flash mode")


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
