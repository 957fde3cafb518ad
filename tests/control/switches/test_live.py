import asyncio

import pytest

from domobci.errors import ConflictError
from tests.control.rig import RESIDENT, in_rig
from tests.control.switches.person import Person


async def calibrated(rig):
    person = Person(rig)
    assert (await person.calibrate()).status == "trained"
    return person


def calls(rig):
    return [call.reason for call in rig.parts.help_desk.open_calls]


@in_rig
async def test_calibration_beeps_survives_an_outage_and_keeps_a_good_model(rig):
    person = Person(rig)
    running = asyncio.create_task(person.calibrate())
    await rig.until(lambda: "close" in person.told)
    rig.eeg_flows = False
    await rig.until(lambda: rig.mode == "no_signal" and person.told[-1] == "open", 5)
    rig.eeg_flows = True
    assert (await running).status == "trained"
    assert (person.told.count("close"), person.told[-1], rig.flashes_shown) == (4, "open", 0)

    store = rig.room.controller.switches
    model, person.follows_cues = store.of(RESIDENT).eyes, False
    assert (await person.calibrate()).status == "unclear"
    assert store.of(RESIDENT).eyes == model

    await rig.room.controller.stop()
    assert (await rig.room.resident_data.holdings(RESIDENT)).documents["switches"] == 1
    await rig.room.delete_resident(RESIDENT)
    assert store.of(RESIDENT).eyes is None


@in_rig
async def test_asleep_nothing_flashes_once_wakes_and_twice_calls_for_help(rig):
    person = await calibrated(rig)
    await person.start("asleep", wake=True)
    for seconds in (0.4, 0.4, 1.5, 25):
        await person.do("closed", seconds)
        await asyncio.sleep(4)
    await asyncio.sleep(10)
    assert (rig.mode, rig.flashes_shown, rig.history("switch")) == ("asleep", 0, [])
    assert "twice to call for help" in rig.view.message.text

    await person.press()
    assert (rig.mode, calls(rig)) == ("awake", [])
    await person.press()
    assert calls(rig) == ["resident"]
    assert rig.flashes_shown


@in_rig
async def test_flashes_take_over_from_a_loose_electrode_and_someone_is_called(rig):
    person = await calibrated(rig)
    await person.start("asleep", wake=True)
    person.flat_channels = [7]
    await rig.until(lambda: rig.flashes_shown, 15)
    assert "cannot read Oz and PO7" in rig.history("outage")[0]["cause"]
    assert (rig.view.notice, rig.view.message.tone) == (None, "bad")
    await rig.until(lambda: calls(rig) == ["no_signal"])


@in_rig
async def test_the_pattern_says_yes_and_waiting_says_no(rig):
    person = await calibrated(rig)
    await person.start(yes=True, alarm=True)
    await rig.select("Stop")
    flashes = rig.flashes_shown
    await rig.until(lambda: rig.mode != "confirming")
    assert (rig.mode, rig.view.message.text, rig.flashes_shown) == ("awake", "Cancelled", flashes)

    await rig.select("Stop")
    await asyncio.sleep(2)
    await person.press()
    assert rig.mode == "resting"
    await person.press()
    assert calls(rig) == []
    await person.press()
    assert calls(rig) == ["resident"]


@in_rig
async def test_touch_goes_on_without_the_signal_but_the_lost_alarm_is_reported(rig):
    person = await calibrated(rig)
    await person.start(input="touch", alarm=True)
    rig.eeg_flows = False
    await rig.until(lambda: calls(rig) == ["no_signal"])
    await rig.select("TV")
    assert (rig.view.trail[-1], rig.view.notice) == ("TV", None)


@in_rig
async def test_the_eyes_work_the_scan_which_sleeps_when_idle_and_reports_a_lost_signal(rig):
    person = await calibrated(rig)
    await person.start(input="one_switch", scan=True)
    await person.press()
    assert (person.told, rig.view.scan_step_s) == (["hold", "open", "taken", "select"], 3)
    await rig.until(lambda: rig.mode == "asleep", 130)
    rig.eeg_flows = False
    await rig.until(lambda: calls(rig) == ["no_signal"])
    assert "No signal" in rig.view.notice


@in_rig
async def test_imagery_steps_and_selects(rig):
    person = Person(rig, has_motor_electrodes=True)
    assert (await person.calibrate("imagery")).status == "trained"
    await person.start(input="two_switches", imagery_scan=True)
    for hand in ("left", "left", "right"):
        await person.do(hand, 5)
        await asyncio.sleep(4)
    assert [told for told in person.told if told != "taken"] == ["step", "step", "select"]


@in_rig
async def test_imagery_needs_its_electrodes(rig):
    with pytest.raises(ConflictError, match="needs the electrodes C3 and C4"):
        await Person(rig).calibrate("imagery")


@in_rig
async def test_imagery_at_chance_is_not_offered(rig):
    person = Person(rig, has_motor_electrodes=True)
    person.follows_cues = False
    assert (await person.calibrate("imagery")).status == "unclear"
    with pytest.raises(ConflictError, match="needs a calibration that worked"):
        await person.start(input="two_switches", imagery_scan=True)
