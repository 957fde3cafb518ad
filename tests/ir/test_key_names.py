import pytest

from domobci.home.profiles import profiles
from domobci.ir.key_names import match_keys
from domobci.ir.library import Remote
from domobci.ir.offers import offers
from domobci.ir.protocols import encode
from domobci.ir.reading import read_library_file
from tests import needs

COMMANDS = {key: list(profile.commands) for key, profile in profiles().items()}
EVERY_COMMAND = {command for commands in COMMANDS.values() for command in commands}


@pytest.mark.parametrize(
    ("command", "names"),
    [
        ("volume_up", "KEY_VOLUMEUP|Vol_up|VOL +|volumeUp|vol-up|Volume Plus|V+|Subir volumen"),
        ("volume_down", "KEY_VOLUMEDOWN|Vol_dn|VOL -|VOL-|Vol –"),
        ("channel_down", "KEY_CHANNELDOWN|Ch_prev|P-|PROG -"),
        ("power", "KEY_POWER|On/Off|on-off|POWER TOGGLE|Standby"),
        ("off", "Power_off|POWER OFF|Apagar"),
        ("digit_2", "2|KEY_2|KEY_NUMERIC_2|2/ABC|two|sources/Channel 2"),
        ("menu", "Menú|KEY_MENU"),
        ("hash", "#|KEY_NUMERIC_POUND"),
        ("fan_3", "default/high|Speed 3"),
        ("own_command", "Own command|KEY_OWN_COMMAND"),
    ],
)
def test_spellings(command, names):
    for name in names.split("|"):
        assert match_keys(["Other", name], [command]) == {command: name}


@pytest.mark.parametrize(
    "name",
    [
        "Power (2)",
        "Fan (2)",
        "KEY_POWER2",
        "Timer off",
        "Bass_vol_up",
        "Page up",
        "P_UP",
        "10",
        "1 ON",
        "Previous channel",
        "Open/Close",
        "Strobe",
        "#KEY_POWER",
        "-1",
    ],
)
def test_names_that_only_resemble_a_command_match_none(name):
    assert match_keys([name], EVERY_COMMAND) == {}


def test_a_toggle_is_never_taken_for_on_or_off_nor_the_reverse():
    assert match_keys(["Power", "On/Off"], ["on", "off"]) == {}
    assert match_keys(["Power on", "Power off"], ["power"]) == {}


def test_the_best_key_wins_whatever_the_order():
    names = ["Play/Pause", "Back", "VCR_1", "TV_1", "Exit", "Play"]
    assert match_keys(names, ["play", "pause", "exit", "digit_1", "teletext"]) == {
        "play": "Play",
        "pause": "Play/Pause",
        "exit": "Exit",
        "digit_1": "TV_1",
    }


def test_on_and_off_with_one_code_are_offered_as_the_toggle_that_they_are():
    key = encode("NEC1", 1, None, 1)
    remote = Remote("r", "R", {"on": key, "off": key})
    (tv,) = offers(remote, {"tv": ["power"]})
    (lights,) = offers(remote, {"lights": ["on", "off"]})
    assert tv.keys == {"power": "on"}
    assert (lights.keys, lights.missing, lights.toggle_key) == ({}, ["on", "off"], "on")


@pytest.mark.parametrize(
    ("file", "profile", "command", "key"),
    [
        ("lircd/samsung__BN59-00507A.lircd.conf", "tv", "volume_up", "KEY_VOLUMEUP"),
        ("flipper/TVs__Samsung__Samsung_AA59-00484A.ir", "tv", "volume_up", "Vol_up"),
        ("irdb/Samsung__TV__7,7.csv", "tv", "volume_up", "VOLUME +"),
        ("smartir/media_player__1060.json", "tv", "channel_down", "previousChannel"),
        ("irdb/LG__DVD_Player__45,45.csv", "dvd", "play", "PLAY"),
        ("irdb/MAGIC_LIGHTING__Lighting__0,-1.csv", "lights", "dimmer", "BRIGHT-"),
        ("pronto/Dysan_Pronto.txt", "heater", "more", "increase heat"),
        ("smartir/fan__7040.json", "fan", "fan_1", "default/low"),
    ],
)
def test_a_real_remote_is_offered_its_own_profile_first(file, profile, command, key):
    best = offers(read_library_file(needs.shared(f"ir/{file}")).remotes[0], COMMANDS)[0]
    assert (best.profile, best.keys[command]) == (profile, key)
