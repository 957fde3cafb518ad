"""Finds the menus, appliance profiles and IR codes that come with DomoBCI."""

from pathlib import Path
from typing import Literal

_PACKAGE = Path(__file__).parents[1]


def bundled_folder(name: Literal["devices", "menus", "ir_codes"]) -> Path:
    """The folder inside an installed wheel, or beside the package in a checkout."""
    installed = _PACKAGE / "bundled" / name
    return installed if installed.is_dir() else _PACKAGE.parent / name
