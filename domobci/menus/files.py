"""Menu trees as YAML files."""

import functools

from domobci.files.bundled import bundled_folder
from domobci.files.text import read_bytes
from domobci.files.yaml_files import YamlDocument, dump_yaml
from domobci.menus.schema import FORMAT_VERSION, MenuTree
from domobci.menus.validation import faults

MAX_MENU_BYTES = 1_000_000


def parse_tree(data: bytes, source: str) -> MenuTree:
    """Raises `InputError` with the file, the line and the cause."""
    document = YamlDocument(data, source, max_bytes=MAX_MENU_BYTES)
    tree = document.validate(MenuTree)
    for fault in faults(tree):
        raise document.error_at(fault.place, fault.cause)
    return tree


def format_tree(tree: MenuTree) -> str:
    return f"version: {FORMAT_VERSION}\n{dump_yaml(tree)}"


@functools.cache
def bundled_trees() -> dict[str, MenuTree]:
    paths = sorted(bundled_folder("menus").glob("*.yaml"))
    return {path.stem: parse_tree(read_bytes(path), str(path)) for path in paths}
