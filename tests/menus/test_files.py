from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from domobci.errors import InputError
from domobci.menus.files import MAX_MENU_BYTES, bundled_trees, format_tree, parse_tree
from tests.menus.trees import trees

TEXT = """\
menus:
  main:
    title: {en: Home, es: Habitación}
    rows: 2
    columns: 2
    cells:
      - label: on
        send: {appliance: lamp, command: off}
      - say: no
      - label: 012
        dial: {appliance: phone, number: 0034600111222}
"""


def parsed(text, encoding="utf-8"):
    return parse_tree(text.encode(encoding), "ana.yaml")


def test_bare_words_and_leading_zeros_stay_text():
    switch, phrase, call = parsed(TEXT).menus["main"].cells
    assert (switch.label.en, switch.send.command, phrase.say.en) == ("on", "off", "no")
    assert (call.label.en, call.dial.number) == ("012", "0034600111222")


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "cp1252"])
@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r", "  \n\n"])
def test_files_as_people_save_them(encoding, ending):
    assert parsed(TEXT.replace("\n", ending), encoding) == parsed(TEXT)


def test_names_in_any_case_and_an_empty_footer():
    typed = TEXT.replace("main", "Main").replace("rows", "ROWS").replace("lamp", "Lamp")
    assert parsed(f"footer:\n{typed}") == parsed(TEXT)


@pytest.mark.parametrize(
    ("old", "new", "line", "cause"),
    [
        ("say: no", "{label: x, open: tv}", 9, "there is no menu 'tv' to open"),
        ("say: no", "sey: no", 9, "unknown field 'sey'"),
        ("say: no", "{say: no, do: help}", 9, "a cell does one thing"),
        ("say: no", "{say: no, icon: nonesuch}", 9, "no Material Design icon 'nonesuch'"),
        ("say: no", "scene: night", 9, "needs a label"),
        ("rows: 2", "rows: 1", 2, "3 cells do not fit in 1×2"),
        ("rows: 2", "rows: 9", 4, "less than or equal to 8"),
        ("    rows", "\trows", 4, "tab"),
        ("0034", "+34", 11, "no + key"),
        ("menus:", "root: start\nmenus:", 1, "no menu 'start' to start from"),
        ("menus:", "version: 2\nmenus:", 1, "newer DomoBCI"),
        ("rows: 2", "rows: !include other.yaml", 4, "not allowed"),
    ],
)
def test_a_bad_tree_is_refused_with_file_line_and_cause(old, new, line, cause):
    with pytest.raises(InputError) as refusal:
        parsed(TEXT.replace(old, new))
    assert str(refusal.value).startswith(f"ana.yaml, line {line}: ")
    assert cause in str(refusal.value)


def test_a_huge_file_is_refused():
    with pytest.raises(InputError, match="limit of 1 MB"):
        parsed(TEXT + "#" * MAX_MENU_BYTES)


def test_the_bundled_tree_reads_back_the_same():
    assert parsed(format_tree(bundled_trees()["home"])) == bundled_trees()["home"]


@given(trees())
def test_any_tree_reads_back_the_same(tree):
    assert parsed(format_tree(tree)) == tree


@given(st.integers(0, len(TEXT)), st.integers(0, 20), st.text("-:[]{}&*!'\"\n #~a0", max_size=6))
def test_damage_gives_a_tree_or_a_refusal_that_names_the_file(start, length, noise):
    try:
        tree = parsed(TEXT[:start] + noise + TEXT[start + length :])
    except InputError as error:
        assert str(error).startswith("ana.yaml")
    else:
        assert tree.root in tree.menus


def test_the_manuals_example():
    manual = (Path(__file__).parents[2] / "docs" / "menus.md").read_text(encoding="utf-8")
    example = parsed(manual.split("```yaml\n")[1].split("```")[0])
    assert list(example.menus) == ["main", "lamp"]
