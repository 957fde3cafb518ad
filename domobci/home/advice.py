"""What a caregiver should be told when setting an appliance up."""

from pydantic import Field

from domobci.errors import DomoError
from domobci.home.profiles import profile
from domobci.home.wiring import Wiring
from domobci.schema import Schema


class SetUp(Schema):
    routes: dict[str, str] = Field(description="Where each command that can be sent goes")
    unavailable: dict[str, str] = Field(description="Why each of the others cannot")
    warnings: list[str]


def describe_set_up(wiring: Wiring) -> SetUp:
    routes, unavailable = {}, {}
    for command in wiring.appliance.commands():
        try:
            routes[command] = wiring.route(command)
        except DomoError as error:
            unavailable[command] = str(error)
    warnings = _on_time_warnings(wiring)
    if not routes:
        warnings.append(f"No command can be sent: {next(iter(unavailable.values()))}.")
    elif profile(wiring.appliance.profile).call_with and not wiring.only_stops("hang_up"):
        warnings.append(
            "It has no key that only hangs up. Ending a call needs confirming, and digits left on"
            " its display cannot be cleared before a contact is dialled."
        )
    return SetUp(routes=routes, unavailable=unavailable, warnings=warnings)


def _on_time_warnings(wiring: Wiring) -> list[str]:
    appliance, limit_s = wiring.appliance, wiring.max_on_s()
    if limit_s is None:
        return []
    warnings = []
    if appliance.plug is None:
        warnings.append(
            "Without a plug it cannot be known to be off, and nothing switches it off if this"
            " computer stops. Put a smart plug in series, rated for its load."
        )
        if not wiring.only_stops("off"):
            warnings.append(
                "It has no key that only switches off, and a power toggle could switch it on. So"
                " timers are refused, and its maximum on-time only raises an alert."
            )
        return warnings
    if not wiring.confirms:
        warnings.append("Its plug reports no state, so it cannot be known to be off.")
    if not wiring.plug_timer_s:
        warnings.append(
            "This kind of plug has no timer that can be set from here, so it stays on if this"
            " computer stops. Set an auto-off in the plug's own settings."
        )
    elif limit_s != appliance.max_on_s():
        warnings.append(
            f"Its plug's timer runs for {limit_s // 60:g} min at most, so that is its maximum"
            " on-time. Not every such plug obeys the timer: try it once with a short time."
        )
    if appliance.ir:
        warnings.append(
            "On and off switch its plug only. Check that it starts when the mains comes back."
        )
    return warnings
