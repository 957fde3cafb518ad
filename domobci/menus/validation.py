"""Checks the links in a menu tree."""

from collections.abc import Callable, Iterator

from pydantic import BaseModel

from domobci.home.actions import Action
from domobci.menus.schema import Cell, MenuTree

Place = tuple[str | int, ...]


class Finding(BaseModel):
    place: Place
    """The path to the field, such as ``["menus", "tv", "cells", 3]``."""
    cause: str


def placed_cells(tree: MenuTree) -> Iterator[tuple[Place, Cell]]:
    for index, footer_cell in enumerate(tree.footer):
        yield ("footer", index), footer_cell
    for name, menu in tree.menus.items():
        for index, cell in enumerate(menu.cells):
            if cell:
                yield ("menus", name, "cells", index), cell


def faults(tree: MenuTree) -> Iterator[Finding]:
    """What makes a tree unusable."""
    if tree.root not in tree.menus:
        yield Finding(place=("root",), cause=f"there is no menu '{tree.root}' to start from")
    for place, cell in placed_cells(tree):
        if cell.open and cell.open not in tree.menus:
            yield Finding(place=(*place, "open"), cause=f"there is no menu '{cell.open}' to open")


def warnings(tree: MenuTree, problem: Callable[[Action], str | None]) -> Iterator[Finding]:
    """What a usable tree's author would want to know. `problem` says why an action cannot run."""
    within_reach = reachable(tree, tree.root)
    for cell in tree.footer:
        within_reach |= reachable(tree, cell.open) if cell.open else set()
    for name in tree.menus:
        if name not in within_reach:
            yield Finding(place=("menus", name), cause=f"no cell leads to the menu '{name}'")
    for place, cell in placed_cells(tree):
        if cell.action and (cause := problem(cell.action)):
            yield Finding(place=place, cause=cause)


def reachable(tree: MenuTree, start: str) -> set[str]:
    """`start` and the menus that it leads to."""
    found, waiting = {start}, [start]
    while waiting:
        for cell in tree.menus[waiting.pop()].cells:
            if cell and cell.open and cell.open not in found:
                found.add(cell.open)
                waiting.append(cell.open)
    return found
