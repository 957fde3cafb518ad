"""The menu trees of a room: those that come with DomoBCI, and the caregivers' own."""

from domobci.errors import ConflictError, DomoError
from domobci.menus.files import bundled_trees
from domobci.menus.schema import MenuTree
from domobci.menus.validation import faults, placed_cells
from domobci.store.database import Database
from domobci.store.documents import Documents
from domobci.store.media import Media


class MenuLibrary:
    """A saved tree hides the bundled one with the same id, until it is deleted."""

    def __init__(self, database: Database, media: Media) -> None:
        self._documents = Documents(database, "menu tree", MenuTree)
        self._media = media
        self._saved = self._documents.all()

    def all(self) -> dict[str, MenuTree]:
        return bundled_trees() | self._saved

    def get(self, tree_id: str) -> MenuTree:
        return self.all().get(tree_id) or self._documents.get(tree_id)

    def save(self, tree_id: str, tree: MenuTree) -> None:
        for fault in faults(tree):
            raise DomoError(f"{'.'.join(map(str, fault.place))}: {fault.cause}")
        for _, cell in placed_cells(tree):
            self._media.require(cell.picture, "picture")
            self._media.require(cell.sound, "sound")
        self._documents.put(tree_id, tree)
        self._saved[tree_id] = tree

    def delete(self, tree_id: str) -> None:
        self.get(tree_id)
        if tree_id not in self._saved:
            raise ConflictError(f"'{tree_id}' comes with DomoBCI and cannot be deleted")
        self._documents.delete(tree_id)
        del self._saved[tree_id]
