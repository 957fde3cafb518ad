"""Which kinds of appliance a remote could work, and with which keys."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass

from domobci.ir.key_names import match_keys
from domobci.ir.library import Remote, slug
from domobci.ir.recognise import alike, recognise
from domobci.ir.signal import Signal


@dataclass(frozen=True)
class Offer:
    profile: str
    keys: dict[str, str]
    """The key for each command that has one."""
    missing: list[str]
    toggle_key: str | None
    """A power key that could serve for `on` and `off`, but may then do the opposite."""


def offers(remote: Remote, profiles: Mapping[str, Collection[str]]) -> list[Offer]:
    """The best profile first, then others that have a key for at least half of their commands."""
    found = [_offer(remote, profile, commands) for profile, commands in profiles.items()]
    usable = [offer for offer in found if offer.keys or offer.toggle_key]
    ranked = sorted(usable, key=lambda offer: _merit(remote, offer), reverse=True)
    return ranked[:1] + [offer for offer in ranked[1:] if len(offer.keys) >= len(offer.missing)]


def _offer(remote: Remote, profile: str, commands: Collection[str]) -> Offer:
    keys = match_keys(remote.keys, commands)
    switches = match_keys(remote.keys, ("power", "on", "off"))
    power = switches.get("power")
    on, off = switches.get("on"), switches.get("off")
    # SmartIR lists a power key twice, as "on" and as "off".
    if on and off and _is_same(remote.keys[on], remote.keys[off]):
        power = power or on
        keys = {command: key for command, key in keys.items() if command not in ("on", "off")}
    if power and "power" in commands:
        keys["power"] = power
    missing = [command for command in commands if command not in keys]
    needs_toggle = "power" not in commands and ("on" in missing or "off" in missing)
    return Offer(profile, keys, missing, power if needs_toggle else None)


def _is_same(one: Signal, other: Signal) -> bool:
    if code := recognise(one.press()):
        return code == recognise(other.press())
    return alike(one.press().durations_us, other.press().durations_us)


def _merit(remote: Remote, offer: Offer) -> float:
    """Many keys, few commands left without one, and the appliance's kind in the remote's name."""
    # Remotes of every kind have digits, so the ten of them count as one.
    count, missing = (len({_kind(c) for c in commands}) for commands in (offer.keys, offer.missing))
    is_named = f"-{offer.profile.removesuffix('s')}" in f"-{slug(remote.name)}"
    return (count + bool(offer.toggle_key)) ** 2 / (count + missing) * (3 if is_named else 1)


def _kind(command: str) -> str:
    return "digit" if command.startswith("digit_") else command
