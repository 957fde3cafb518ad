"""The version of our YAML files."""

from typing import Annotated

from pydantic import AfterValidator

FORMAT_VERSION = 1


def _known(version: int) -> int:
    if version > FORMAT_VERSION:
        raise ValueError("written by a newer DomoBCI; upgrade to open it")
    if version < 1:
        raise ValueError("versions start at 1")
    return version


Version = Annotated[int, AfterValidator(_known)]
