"""The simulated resident, in real Chromium. It shows the wiring, not the accuracy."""

import pytest
from playwright.sync_api import expect

from tests.journeys.demo_page import BRISK, demo_page

pytestmark = pytest.mark.long


@pytest.mark.parametrize(
    ("paradigm", "look"),
    [("checkerboard", "honeycomb"), ("single", "brighten"), ("central", "colour")],
)
def test_each_other_paradigm_completes_a_task(tmp_path, paradigm, look):
    flashing = BRISK["flashing"] | {"paradigm": paradigm, "look": look}
    with demo_page(tmp_path, **BRISK | {"flashing": flashing}) as demo:
        for label in ("Lights", "On", "Orange", "Flash mode"):
            if paradigm == "central":
                demo.group_with(label).hover(timeout=60_000)
            demo.look_at(label)
        expect(demo.appliance("lights")).to_have_text("orange · level 3 · flash mode")
