"""Menu trees, as JSON and as YAML."""

import asyncio

from fastapi import APIRouter, Request, Response
from pydantic import BaseModel

from domobci.control.room import Room
from domobci.errors import ConflictError
from domobci.menus.files import MAX_MENU_BYTES, bundled_trees, format_tree, parse_tree
from domobci.menus.schema import MenuTree
from domobci.menus.validation import Finding, warnings
from domobci.web.api.dependencies import FILE_BODY, Id, TheRoom, read_body

router = APIRouter(prefix="/menus", tags=["menus"])


class Review(BaseModel):
    warnings: list[Finding]
    """Menus that nothing leads to, and cells that stay dimmed until an appliance is set up."""


@router.get("")
async def list_menu_trees(room: TheRoom) -> list[str]:
    return list(room.parts.menus.all())


@router.get("/{tree_id}", response_model_exclude_none=True)
async def get_menu_tree(tree_id: Id, room: TheRoom) -> MenuTree:
    return room.parts.menus.get(tree_id)


@router.put("/{tree_id}")
async def save_menu_tree(tree_id: Id, tree: MenuTree, room: TheRoom) -> Review:
    """A change reaches the screen between trials."""
    room.parts.menus.save(tree_id, tree)
    return _review(tree, room)


@router.get("/{tree_id}/review")
async def review_menu_tree(tree_id: Id, room: TheRoom) -> Review:
    return _review(room.parts.menus.get(tree_id), room)


@router.get("/{tree_id}/yaml", response_class=Response)
async def export_menu_tree(tree_id: Id, room: TheRoom) -> Response:
    return Response(format_tree(room.parts.menus.get(tree_id)), media_type="application/yaml")


@router.put("/{tree_id}/yaml", openapi_extra=FILE_BODY)
async def import_menu_tree(tree_id: Id, request: Request, room: TheRoom) -> Review:
    data = await read_body(request, MAX_MENU_BYTES)
    tree = await asyncio.to_thread(parse_tree, data, f"{tree_id}.yaml")
    return await save_menu_tree(tree_id, tree, room)


@router.delete("/{tree_id}", status_code=204)
async def delete_menu_tree(tree_id: Id, room: TheRoom) -> None:
    """Deleting an edited copy of a bundled tree brings the original back."""
    users = [one.name for one in room.parts.residents.all().values() if one.menu == tree_id]
    if users and tree_id not in bundled_trees():
        raise ConflictError(f"'{tree_id}' is the menu of {', '.join(users)}")
    room.parts.menus.delete(tree_id)


def _review(tree: MenuTree, room: Room) -> Review:
    return Review(warnings=list(warnings(tree, room.home.problem)))
