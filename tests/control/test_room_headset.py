import asyncio

from domobci.control.room import open_room
from domobci.control.settings import Settings
from tests.eeg.streams import eeg_outlet, unique_name


async def until(condition):
    async with asyncio.timeout(60):
        while not condition():
            await asyncio.sleep(0.05)


async def test_a_restarted_room_keeps_to_its_headset_until_another_is_chosen(tmp_path):
    name, theirs = unique_name(), unique_name()
    ours = eeg_outlet(name)
    with open_room(tmp_path) as room:
        room.save_settings(Settings(headset=name))
        async with room.running():
            await until(lambda: room.feed.headset)
    del ours
    _neighbours = eeg_outlet(name, source_id=theirs, count=3)
    with open_room(tmp_path) as room:
        async with room.running():
            await until(lambda: room.feed.headset or theirs in room.feed.problem())
            assert room.feed.headset is None
            room.save_settings(Settings(headset=theirs))
            await until(lambda: room.feed.headset)
            assert len(room.feed.headset.channels) == 3
