import pytest

from domobci.home.profiles import profile
from domobci.menus.files import bundled_trees
from domobci.menus.validation import depths, placed_cells

HOME = bundled_trees()["home"]
DIGITS = " ".join(f"digit_{digit}" for digit in range(10))
ARROWS = "up down left right"
COMMANDS = {
    "tv": f"power {DIGITS} volume_up volume_down mute channel_up channel_down menu exit ok {ARROWS}"
    " teletext",
    "dvd": "power mute play pause stop next previous menu list up down select",
    "hifi": "power volume_up volume_down mute radio cd play pause stop next previous",
    "media_drive": f"power menu {ARROWS} play pause stop subtitles next previous",
    "phone": f"hook {DIGITS} star hash redial light",
    "contacts": "hang_up",
    "fan": "on off swing fan_1 fan_2 fan_3 mode",
    "heater": "power off more less swing",
    "lights": "on off white red blue green orange purple brighter dimmer flash",
}


def cells(name):
    return [cell for cell in HOME.menus[name].cells if cell]


def test_the_main_menu_opens_the_other_nine():
    assert [cell.open or cell.do for cell in cells("main")] == [
        *COMMANDS,
        "pause",
        "resume",
        "stop",
    ]
    sizes = {name: (menu.rows, menu.columns) for name, menu in HOME.menus.items()}
    assert (sizes["main"], sizes["tv"], sizes["phone"]) == ((3, 4), (5, 5), (4, 4))
    assert depths(HOME) == {"main": 0, "needs": 1} | dict.fromkeys(COMMANDS, 1)


@pytest.mark.parametrize("name", COMMANDS)
def test_each_menu_has_its_commands_and_a_way_back(name):
    sent = [cell.send.command for cell in cells(name) if cell.send]
    assert sorted(sent) == sorted(COMMANDS[name].split())
    assert "back" in [cell.do for cell in cells(name)]


def test_contacts_and_timers():
    assert [cell.call.contact for cell in cells("contacts") if cell.call] == list(range(1, 11))
    for name, longest in (("fan", 180), ("heater", 240)):
        minutes = [cell.timer.minutes for cell in cells(name) if cell.timer]
        assert (min(minutes), max(minutes)) == (30, longest)


def test_the_needs_board():
    phrases = [(cell.label or cell.say).en for cell in cells("needs") if cell.say]
    assert ", ".join(phrases) == (
        "Hungry, Thirsty, In pain, Sleepy, Toilet, Play, Happy, Sad, Angry, Tired, "
        "Yes, No, Thanks, I like it, I don't like it, Help me, Now, Later"
    )


def test_every_command_is_in_the_profile_that_its_appliance_is_named_after():
    for _, cell in placed_cells(HOME):
        if cell.appliance:
            commands = profile(cell.appliance).commands
            assert cell.send is None or cell.send.command in commands


def test_everything_has_a_picture_and_both_languages():
    placed = [cell for _, cell in placed_cells(HOME)]
    labels = [label for cell in placed for label in (cell.label, cell.say) if label]
    labels += [menu.title for menu in HOME.menus.values()]
    english_only = {label.en for label in labels if not label.es and not label.en.isdigit()}
    assert english_only <= {"DVD", "CD", "No", "OK", "Radio"}
    assert all(cell.icon or cell.do for cell in placed)
