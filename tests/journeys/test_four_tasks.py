"""The simulated resident, in real Chromium. It shows the wiring, not the accuracy."""

import pytest
from playwright.sync_api import expect

from tests.journeys.demo_page import BRISK, demo_page
from tests.service import wait_until

pytestmark = pytest.mark.long


@pytest.mark.timeout(900)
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
