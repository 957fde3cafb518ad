"""Matches the key names of a remote to the commands of an appliance profile."""

from collections.abc import Iterable


def match_keys(key_names: Iterable[str], commands: Iterable[str]) -> dict[str, str]:
    """The key for each command that has one."""
    names = set(key_names)
    return {command: command for command in commands if command in names}
