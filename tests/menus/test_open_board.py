import base64
import io
import json
import zipfile

import pytest
from hypothesis import given
from hypothesis import strategies as st

from domobci.errors import InputError
from domobci.menus.files import bundled_trees
from domobci.menus.open_board.reading import read_open_board
from domobci.menus.open_board.writing import BoardWriter
from domobci.menus.validation import faults
from domobci.store.media import Media
from tests.menus.trees import WAV, menu, opens, picture, tree, trees


@pytest.fixture(scope="module")
def media(tmp_path_factory):
    return Media(tmp_path_factory.mktemp("media"))


def board(*buttons, columns=None, **fields):
    """As another program writes it, with numbers for ids."""
    numbered = [{"id": number, **button} for number, button in enumerate(buttons, start=1)]
    ids, columns = [button["id"] for button in numbered], columns or len(buttons)
    order = [ids[start : start + columns] for start in range(0, len(ids), columns)]
    grid = {"rows": len(order), "columns": columns, "order": order}
    head = {"format": "open-board-0.1", "id": 1, "name": "Start", "url": None}
    return head | {"buttons": numbered, "grid": grid} | fields


def zipped(files, compression=zipfile.ZIP_DEFLATED):
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", compression) as archive:
        for path, content in files.items():
            archive.writestr(path, content if isinstance(content, bytes) else json.dumps(content))
    return packed.getvalue()


def read(content, media):
    data = content if isinstance(content, bytes) else json.dumps(content).encode()
    found, left_out = read_open_board(data, "file", media)
    return found, [f"{one.place}: {one.cause}" for one in left_out]


def writer(one, media, language="en"):
    def face(cell):
        label = cell.label or cell.say
        return label.text(language) if label else cell.do, cell.icon or (cell.do and "home")

    return BoardWriter(one, media, language, face)


def test_a_board_from_another_program(media):
    inline = f"data:image/png;base64,{base64.b64encode(picture()).decode()}"
    found, left_out = read(
        board(
            {"label": "tea", "vocalization": "Some tea, please", "image_id": 9},
            {"label": ":time"},
            {"label": "start", "action": ":home"},
            images=[{"id": 9, "data": inline, "url": "http://example.invalid/tea.png"}],
            strings={"en": {":time": "time"}, "es-ES": {"tea": "té", ":time": "hora"}},
            columns=2,
        ),
        media,
    )
    tea, time, home = found.menus["start"].cells
    assert (tea.label.es, tea.say.en, home.do) == ("té", "Some tea, please", "home")
    assert (time.say.en, time.say.es) == ("time", "hora")
    assert media.locate(tea.picture)[0].read_bytes() == picture()
    assert left_out == []


@pytest.mark.parametrize("folder", ["", "My boards/"])
def test_a_package_with_links_and_files(media, folder):
    paths = {"boards": {"1": "a.obf", "3": "lost.obf"}, "sounds": {"s": "s.wav"}}
    files = {
        "Boards/B.obf": board({"label": "hi", "sound_id": "s"}, id=2, name="Más"),
        "a.obf": board(
            {"label": "by path", "load_board": {"path": "./Boards/B.obf"}},
            {"label": "by id", "load_board": {"id": 2}},
        ),
        "s.wav": WAV,
        "manifest.json": {"format": "open-board-0.1", "root": "a.obf", "paths": paths},
    }
    found, left_out = read(zipped({folder + path: one for path, one in files.items()}), media)
    assert [cell.open for cell in found.menus[found.root].cells] == ["mas", "mas"]
    assert found.menus["mas"].cells[0].sound.endswith(".wav")
    assert left_out == ["lost.obf: not in the file"]


def test_what_cannot_be_carried_over_is_listed(media):
    images = [
        {"id": "web", "url": "http://example.invalid/a.png"},
        {"id": "svg", "data": "data:image/svg+xml,<svg/>"},
        {"id": "disk", "path": "../outside.png"},
    ]
    buttons = [{"label": one["id"], "image_id": one["id"]} for one in images]
    buttons += [
        {"label": "f", "action": "+f", "background_color": "rgb(1, 2, 3)"},
        {"label": "away", "load_board": {"url": "http://example.invalid/2"}},
        {"label": "secret", "hidden": True},
        {"image_id": "web"},
    ]
    content = board(*buttons, images=images, license={"type": "CC-By", "author_name": "A school"})
    found, left_out = read(content, media)
    assert [cell.say.en for cell in found.menus["start"].cells] == ["web", "svg", "disk"]
    expected = ["nothing is fetched", "SVG", "not in the file", "'+f'", "opens a board", "hidden"]
    expected += ["no label", "colours", "CC-By A school"]
    assert all(words in line for words, line in zip(expected, left_out, strict=True))


def test_a_board_that_is_too_large_is_spread_over_pages(media):
    found, left_out = read(board(*({"label": str(n)} for n in range(84)), columns=12), media)
    said = [cell.say.en for page in found.menus.values() for cell in page.cells if cell.say]
    assert said == [str(number) for number in range(84)]
    assert "laid out anew" in left_out[0]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_files_as_people_save_them(media, encoding):
    text = json.dumps(board({"label": "Sí"}), ensure_ascii=False, indent=1).replace("\n", "\r\n")
    assert read(text.encode(encoding), media)[0].menus["start"].cells[0].say.en == "Sí"


ONE = board({"label": "a"})


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: b'{\n"format": }', "line 2: not valid JSON"),
        (lambda: b"", "the file is empty"),
        (lambda: b"[]", "not an Open Board Format file"),
        (lambda: b"[" * 100_000, "nested too deep"),
        (lambda: ONE | {"grid": None}, "'grid' is missing"),
        (lambda: ONE | {"format": "open-board-0.2"}, "only open-board-0.1"),
        (lambda: ONE | {"ext_domobci_version": 2}, "newer DomoBCI"),
        (lambda: board(*[{}] * 2001), "more than 2,000 buttons"),
        (lambda: zipped({"a.obf": ONE})[:-30], "damaged or cut short"),
        (lambda: zipped({"a.obf": ONE, "b.obf": ONE}), "needs a manifest.json"),
        (lambda: zipped({"manifest.json": {"root": "a.obf"}}), "a.obf, is not in it"),
        (lambda: zipped({"a.obf": b" " * 20_000_001}), "more than 20 MB"),
        (lambda: zipped({"a.obf": ONE}, zipfile.ZIP_BZIP2), "unusual compression"),
        (lambda: zipped(dict.fromkeys(map(str, range(10_001)), b"")), "more than 10,000 files"),
    ],
)
def test_refusals(media, make, cause):
    with pytest.raises(InputError, match=f"^file.*{cause}"):
        read(make(), media)


def test_what_is_written_follows_the_specification(media):
    with zipfile.ZipFile(io.BytesIO(writer(bundled_trees()["home"], media).obz())) as archive:
        files = {name: archive.read(name) for name in archive.namelist()}
    manifest = json.loads(files.pop("manifest.json"))
    assert {path for kind in manifest["paths"].values() for path in kind.values()} == set(files)
    assert manifest["root"] == manifest["paths"]["boards"]["main"]
    for key, path in manifest["paths"]["boards"].items():
        one = json.loads(files[path])
        grid, images = one["grid"], {image["id"]: image for image in one["images"]}
        assert (one["format"], one["id"], one["locale"]) == ("open-board-0.1", key, "en")
        assert list(map(len, grid["order"])) == [grid["columns"]] * grid["rows"]
        placed = [key for row in grid["order"] for key in row if key]
        assert placed == [button["id"] for button in one["buttons"]]
        for button in one["buttons"]:
            assert images[button["image_id"]].keys() >= {"width", "height", "content_type", "path"}
            assert button.get("action", ":home").startswith((":home", ":ext_domobci_"))
            assert button.get("load_board", {"path": path})["path"] in files


def test_pictures_and_sounds_travel_to_another_room(media, tmp_path):
    cell = {"say": "Hi", "picture": media.add(picture(), ""), "sound": media.add(WAV, "")}
    one = tree(main=menu(cell))
    for name, data in (("obz", writer(one, media).obz()), ("obf", writer(one, media).obf("main"))):
        elsewhere = Media(tmp_path / name)
        assert read(data, elsewhere) == (one, [])
        assert elsewhere.all() == {cell["picture"]: "picture", cell["sound"]: "sound"}


def test_an_edit_made_in_another_program_wins(media):
    one = tree(main=menu({"label": {"en": "Tea", "es": "Té"}, "say": "Tea, please"}, opens("main")))
    written = json.loads(writer(one, media).obf("main"))
    written["buttons"][0] |= {"label": "Milk", "vocalization": "Milk, please"}
    cell = read(written, media)[0].menus["main"].cells[0]
    assert (cell.label.text("es"), cell.say.en) == ("Milk", "Milk, please")


@given(one=trees(), language=st.sampled_from(["en", "es"]))
def test_any_tree_reads_back_the_same(media, one, language):
    assert read(writer(one, media, language).obz(), media) == (one, [])


_JUNK = st.recursive(
    st.none() | st.integers(-3, 9) | st.sampled_from(["", " ", "1", ":ext_domobci_do", "\ud800"]),
    lambda inner: (
        st.lists(inner, max_size=2)
        | st.dictionaries(st.sampled_from(["id", "do", "label", "en", "type", "icon"]), inner)
    ),
    max_leaves=4,
)
_FIELDS = "id name label action actions load_board image_id images strings license locale"
_OWN = [f"ext_domobci_{name}" for name in ("cell", "title", "footer_rows")]


@pytest.mark.parametrize("field", [*_FIELDS.split(), *_OWN])
@given(junk=_JUNK)
def test_junk_gives_a_usable_tree_or_a_refusal(media, field, junk):
    try:
        found, _ = read(board({"label": "a", field: junk}, **{field: junk}), media)
    except InputError as error:
        assert str(error).startswith("file")
    else:
        assert not list(faults(found))
        assert found.model_dump_json()
