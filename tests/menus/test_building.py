import pytest
from hypothesis import given

from domobci.errors import ConflictError
from domobci.menus.building import free_name, graft, paged
from domobci.menus.schema import Cell, MenuTree
from domobci.menus.validation import depths, faults, placed_cells
from domobci.schema import Label
from tests.menus.trees import menu, tree, trees

BRANCH = tree(main=menu({"say": "new"}))


def full(rows, columns):
    cells = [{"say": str(number)} for number in range(rows * columns)]
    return tree(main=menu(*cells, rows=rows, columns=columns))


def test_names():
    assert free_name("¡Más música!", []) == "mas-musica"
    assert free_name("電視", ["menu", "menu-2"]) == "menu-3"


@pytest.mark.parametrize(("count", "pages"), [(0, 1), (24, 1), (25, 2), (47, 2), (300, 13)])
def test_pages_hold_every_cell_in_order(count, pages):
    cells = [Cell(say=Label(en=str(number))) for number in range(count)]
    made = MenuTree(menus=paged("main", Label(en="Main"), cells, taken=["main-2"]))
    assert [cell for _, cell in placed_cells(made) if cell.say] == cells
    assert len(depths(made)) == len(made.menus) == pages
    assert "main-2" not in made.menus


@pytest.mark.parametrize(
    ("before", "after"), [((3, 4), (4, 4)), ((3, 2), (3, 3)), ((8, 8), (8, 9))]
)
def test_a_full_menu_grows_and_no_cell_moves(before, after):
    grown = graft(full(*before), BRANCH, "main").menus["main"]
    assert (grown.rows, grown.columns) == after
    for number in range(before[0] * before[1]):
        row, column = divmod(number, before[1])
        assert grown.cells[row * grown.columns + column].say.en == str(number)


def test_the_largest_menu_cannot_grow():
    with pytest.raises(ConflictError, match="is full"):
        graft(full(8, 9), BRANCH, "main")


@given(trees(), trees())
def test_a_graft_loses_nothing(trunk, branch):
    joined = graft(trunk, branch, trunk.root)
    assert not list(faults(joined))
    assert len(joined.menus) == len(trunk.menus) + len(branch.menus)
    counts = [len(list(placed_cells(one))) for one in (joined, trunk, branch)]
    assert counts[0] == counts[1] + counts[2] - len(branch.footer) + 1
