from hypothesis import given
from hypothesis import strategies as st

from domobci.menus.navigation import Navigator
from tests.menus.trees import menu, opens, tree

LOOP = tree(main=menu(opens("a")), a=menu(opens("b")), b=menu(opens("a"), title="B"))


def walked(*names):
    navigator = Navigator(LOOP)
    for name in names:
        navigator.open(name)
    return navigator


def test_back_and_home():
    navigator = walked("a", "b")
    assert [one.title.en for one in navigator.trail] == ["Menu", "Menu", "B"]
    navigator.back()
    assert (navigator.name, navigator.at_root) == ("a", False)
    navigator.home()
    navigator.back()
    assert (navigator.name, navigator.at_root) == ("main", True)


@given(st.lists(st.sampled_from(["main", "a", "b"])))
def test_going_round_in_circles_does_not_lengthen_the_way_back(names):
    navigator = walked(*names)
    navigator.back()
    navigator.back()
    assert navigator.at_root


def test_an_edit_keeps_the_residents_place_unless_it_is_gone():
    navigator = walked("a", "b")
    navigator.use(tree(main=menu(opens("b")), b=menu({"say": "new"})))
    assert (navigator.name, navigator.menu.cells[0].say.en) == ("b", "new")
    navigator.use(tree(main=menu({"say": "alone"})))
    assert navigator.at_root
