from concurrent.futures import ThreadPoolExecutor
from contextlib import closing

import pytest

from domobci.errors import DomoError
from domobci.menus.library import KEPT_VERSIONS, MenuLibrary, StaleError, revision_of
from domobci.store.database import Database
from domobci.store.media import Media
from tests.menus.trees import menu, tree


def saying(text):
    return tree(main=menu({"say": text}))


@pytest.fixture
def reopen(tmp_path):
    with closing(Database(tmp_path / "room.db")) as database:
        yield lambda: MenuLibrary(database, Media(tmp_path / "media"))


def test_the_newest_versions_outlast_a_restart(reopen):
    library = reopen()
    for number in range(1, KEPT_VERSIONS + 4):
        library.save("ana", saying(str(number)))
    library.save("ana", library.get("ana"))
    history = reopen().history("ana")
    assert list(history) == list(range(4, KEPT_VERSIONS + 4))
    assert all(version.tree == saying(str(number)) for number, version in history.items())
    assert revision_of(reopen().get("ana")) == revision_of(library.get("ana"))


def test_of_saves_made_at_once_from_one_revision_only_one_goes_through(reopen):
    library = reopen()
    expect = [revision_of(library.get("home"))]
    with ThreadPoolExecutor(6) as pool:
        tries = [
            pool.submit(library.save, "home", saying(text), expect=expect) for text in "abcdef"
        ]
    assert sum(isinstance(one.exception(), StaleError) for one in tries) == 5
    assert len(library.history("home")) == 2


def test_deleting_erases_the_history_but_not_that_of_a_bundled_tree(reopen):
    library = reopen()
    original = library.get("home")
    for name in ("home", "ana"):
        library.save(name, saying("private"))
        library.delete(name)
    library.save("ana", saying("afresh"))
    assert [one.tree for one in library.history("ana").values()] == [saying("afresh")]
    kept = [one.tree for one in library.history("home").values()]
    assert kept == [original, saying("private"), original]


def test_a_picture_that_was_never_uploaded_is_refused(reopen):
    with pytest.raises(DomoError, match="not an uploaded picture"):
        reopen().save("ana", tree(main=menu({"say": "x", "picture": f"{'0' * 24}.png"})))
    assert "ana" not in reopen().all()
