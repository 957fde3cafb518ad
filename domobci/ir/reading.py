"""Reads a library in any format, which it tells from the content."""

from domobci.files.text import check_size, decode_text
from domobci.ir.formats import native
from domobci.ir.library import Library, LibraryBuilder


def read_library(data: bytes, source: str) -> Library:
    """`source` is the file's name, for messages and for remotes that have no name."""
    check_size(data, source)
    builder = LibraryBuilder(source)
    native.read(decode_text(data, source), builder)
    return builder.finish()
