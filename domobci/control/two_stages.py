"""Choosing from a large menu when cells appear one at a time: first a group, then a cell."""

from dataclasses import replace
from itertools import pairwise
from typing import Any

from domobci.control.boards import MIN_FLASHING, Board, Choice, filled_rows, standard_view
from domobci.control.choosers import Chooser, Picked
from domobci.control.residents import Resident
from domobci.control.view import CellView
from domobci.decoding.stopping import State

MAX_AT_ONCE = 8
_GROUPS = 6


async def choose_in_stages(
    chooser: Chooser, board: Board[Any], state: State, resident: Resident
) -> Picked | None:
    """Like `Chooser.choose`. The cell that comes back is one of `board`."""
    cells = [Choice(choice.view, [cell], choice.weight) for cell, choice in board.enabled.items()]
    offered = cells if len(cells) <= MAX_AT_ONCE else _grouped(cells)
    while True:
        width = max(len(offered), MIN_FLASHING)
        stage = replace(board, choices=filled_rows(offered, width), columns=width, footer_rows=0)
        picked = await chooser.choose(stage, state, resident)
        if picked is None:
            return None
        meant = offered[picked.cell].meaning
        if len(meant) == 1:
            return replace(picked, cell=meant[0])
        if meant:
            cancel: Choice[list[int]] = Choice(standard_view("cancel", resident.language), [])
            members = [choice for choice in cells if choice.meaning[0] in meant]
            usual_weight = sum(member.weight for member in members) / len(members)
            offered = [*members, replace(cancel, weight=usual_weight)]
        else:
            offered = _grouped(cells)


def _grouped(cells: list[Choice[list[int]]]) -> list[Choice[list[int]]]:
    bounds = [len(cells) * number // _GROUPS for number in range(_GROUPS + 1)]
    groups = [cells[start:stop] for start, stop in pairwise(bounds)]
    return [
        Choice(
            CellView(
                label=", ".join(member.view.label for member in group),
                members=[member.view for member in group],
            ),
            [member.meaning[0] for member in group],
            sum(member.weight for member in group),
        )
        for group in groups
    ]
