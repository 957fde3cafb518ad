"""Reads a library in any format, which it tells from the content."""

from pathlib import Path

from domobci.errors import InputError
from domobci.files.text import check_size, decode_text, read_bytes
from domobci.ir.formats import code_list, flipper, irdb, lircd, native, redrat, smartir
from domobci.ir.library import Library, LibraryBuilder

_MAX_LINES = 1_000_000
# The looser a sign is, the later it is tried.
_READERS = (
    (code_list.SURE_SIGN, code_list.read),
    (redrat.SIGN, redrat.read),
    (native.SIGN, native.read),
    (smartir.SIGN, smartir.read),
    (lircd.SIGN, lircd.read),
    (flipper.SIGN, flipper.read),
    (code_list.SIGN, code_list.read),
    (irdb.SIGN, irdb.read),
)
_SIGN_WITHIN = 500_000


def read_library(data: bytes, source: str) -> Library:
    """`source` is the file's name, for messages and for remotes that have no name."""
    check_size(data, source)
    text = decode_text(data, source).replace("\xa0", " ")
    if not text.strip():
        raise InputError(source, "the file is empty")
    if text.count("\n") > _MAX_LINES:
        raise InputError(source, f"more than the limit of {_MAX_LINES:,} lines")
    read = next((read for sign, read in _READERS if sign.search(text, 0, _SIGN_WITHIN)), None)
    if not read:
        raise InputError(
            source,
            "not an IR library in a known format (RedRat XML, lircd.conf, Flipper, irdb CSV, "
            "Pronto hex, SmartIR JSON, Global Caché sendir or DomoBCI YAML)",
        )
    builder = LibraryBuilder(source)
    read(text, builder)
    return builder.finish()


def read_library_file(path: Path) -> Library:
    return read_library(read_bytes(path), str(path))
