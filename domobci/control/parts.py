"""The parts of a room that its activities work with."""

from dataclasses import dataclass

from domobci.control.calibrations import Calibrations
from domobci.control.events import Events
from domobci.control.flasher import Flasher
from domobci.control.help_desk import HelpDesk
from domobci.control.performer import Performer
from domobci.control.residents import Resident
from domobci.control.screens import Screens
from domobci.control.settings import RoomSettings
from domobci.control.usage import Usage
from domobci.control.waiting import Clock
from domobci.home.home import Home
from domobci.menus.library import MenuLibrary
from domobci.store.documents import Documents


@dataclass(frozen=True, kw_only=True)
class Parts:
    clock: Clock
    settings: RoomSettings
    residents: Documents[Resident]
    menus: MenuLibrary
    calibrations: Calibrations
    usage: Usage
    home: Home
    events: Events
    screens: Screens
    flasher: Flasher
    performer: Performer
    help_desk: HelpDesk
