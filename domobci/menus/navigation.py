"""Where the resident is in a menu tree."""

from domobci.menus.schema import Menu, MenuTree


class Navigator:
    def __init__(self, tree: MenuTree) -> None:
        self.tree = tree
        self._path = [tree.root]

    @property
    def name(self) -> str:
        return self._path[-1]

    @property
    def menu(self) -> Menu:
        return self.tree.menus[self.name]

    @property
    def trail(self) -> list[Menu]:
        """The menus from the root to this one."""
        return [self.tree.menus[name] for name in self._path]

    @property
    def at_root(self) -> bool:
        return len(self._path) == 1

    def open(self, name: str) -> None:
        """A menu that is already on the way here is returned to, so that back never loops."""
        if name in self._path:
            del self._path[self._path.index(name) + 1 :]
        else:
            self._path.append(name)

    def back(self) -> None:
        if not self.at_root:
            self._path.pop()

    def home(self) -> None:
        del self._path[1:]

    def use(self, tree: MenuTree) -> None:
        """Moves to an edited tree, keeping as much of the path as it still has."""
        kept = [name for name in self._path[1:] if name in tree.menus and name != tree.root]
        self.tree, self._path = tree, [tree.root, *kept]
