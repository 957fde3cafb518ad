import json

import pytest
from playwright.sync_api import expect

from tests.browser import chromium
from tests.menus.test_open_board import board
from tests.menus.trees import WAV, menu, opens, picture
from tests.panel.pages import WIDTHS, assert_accessible, log_in, press, visit

TREE = {
    "menus": {
        "main": menu({"say": "Yes"}, {"say": "No"}, opens("drinks"), title="Start"),
        "drinks": menu({"say": "Tea"}, title="Drinks"),
    }
}


@pytest.fixture(scope="module")
def context(service):
    """With a microphone that plays a tone."""
    flags = ("--use-fake-device-for-media-stream", "--use-fake-ui-for-media-stream")
    with chromium(*flags, height=900) as context:
        log_in(context, service)
        yield context


@pytest.fixture
def editor(page, service):
    service.call("PUT", "/menus/ana", json=TREE)
    service.call("PUT", "/residents/ana", json={"name": "Ana", "menu": "ana", "language": "es"})
    visit(page, "menus/ana")
    return page


def cell(page, index):
    return page.get_by_role("group", name="Cells").get_by_role("button").nth(index)


def centre(locator):
    box = locator.bounding_box()
    return {"x": box["x"] + box["width"] / 2, "y": box["y"] + box["height"] / 2}


def dialog(page):
    return page.get_by_role("dialog").last


def saved(page, service):
    press(page, "Save")
    expect(page.get_by_text("Not saved")).to_be_hidden()
    return service.call("GET", "/menus/ana")["menus"]


def words(one):
    labels = [cell and (cell.get("label") or cell["say"])["en"] for cell in one["cells"]]
    return {index: label for index, label in enumerate(labels) if label}


def upload(page, button, name, data):
    with page.expect_file_chooser() as chooser:
        press(page, button)
    chooser.value.set_files({"name": name, "mimeType": "application/octet-stream", "buffer": data})


def test_moving_by_mouse_keyboard_and_finger(editor, service):
    cell(editor, 0).drag_to(cell(editor, 5))
    expect(cell(editor, 5)).to_have_text("Yes")

    cell(editor, 1).focus()
    for key in ("Space", "ArrowDown", "Space"):
        editor.keyboard.press(key)
    expect(cell(editor, 4)).to_have_text("No")
    expect(cell(editor, 4)).to_be_focused()

    touch = editor.context.new_cdp_session(editor).send
    touch("Emulation.setTouchEmulationEnabled", {"enabled": True})
    start, end = centre(cell(editor, 2)), centre(cell(editor, 3))
    touch("Input.dispatchTouchEvent", {"type": "touchStart", "touchPoints": [start]})
    editor.locator(".menu-ghost").wait_for()
    touch("Input.dispatchTouchEvent", {"type": "touchMove", "touchPoints": [end]})
    touch("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})
    expect(cell(editor, 3)).to_have_text("drinks")
    touch("Emulation.setTouchEmulationEnabled", {"enabled": False})

    cell(editor, 5).drag_to(editor.get_by_role("button", name="Drinks", exact=True))
    menus = saved(editor, service)
    assert words(menus["main"]) == {3: "drinks", 4: "No"}
    assert words(menus["drinks"]) == {0: "Tea", 1: "Yes"}


def test_resizing_loses_no_cell_and_can_be_undone(editor, service):
    press(editor, "Fewer columns")
    press(editor, "Fewer rows")
    expect(editor.get_by_text("the cells would not fit")).to_be_visible()
    press(editor, "Undo")
    expect(editor.get_by_text("Not saved")).to_be_hidden()
    editor.keyboard.press("Control+y")
    main = saved(editor, service)["main"]
    assert (main["rows"], main["columns"], words(main)) == (2, 2, {0: "Yes", 1: "No", 2: "drinks"})


def test_a_phrase_with_a_pictogram_and_a_recording(editor, service):
    cell(editor, 3).click()
    press(editor, "Apply")
    expect(dialog(editor).get_by_text("Fill this in.")).to_be_visible()
    editor.get_by_label("What it says, English").fill("<b>Water</b>")
    press(editor, "Find a pictogram")
    editor.get_by_role("searchbox").fill("perro")
    press(editor, "dog")
    press(editor, "Record")
    editor.get_by_role("button", name="Stop recording").wait_for()
    editor.wait_for_timeout(1000)
    press(editor, "Stop recording")
    editor.get_by_role("button", name="Listen").wait_for()
    assert_accessible(editor)
    press(editor, "Apply")
    expect(cell(editor, 3)).to_have_text("<b>Water</b>")

    cell(editor, 0).click()
    upload(editor, "Upload a picture", "photo.png", WAV)
    expect(editor.get_by_text("That is a sound, not a picture.")).to_be_visible()
    upload(editor, "Upload a picture", "photo.png", picture())
    editor.locator(".menu-sample img").wait_for()
    press(editor, "Apply")
    yes, *_, water = filter(None, saved(editor, service)["main"]["cells"])
    assert (water["icon"], water["sound"][-5:], yes["picture"][-4:]) == ("dog", ".webm", ".png")


def test_a_new_submenu_the_review_and_the_preview(editor):
    cell(editor, 3).click()
    editor.get_by_role("radio", name="Submenu").check()
    editor.get_by_label("Label, Spanish").fill("Familia")
    press(editor, "Apply")
    expect(editor.get_by_text("Nothing in “Familia” works yet")).to_be_visible()
    press(editor, "Preview")
    expect(dialog(editor).get_by_role("button", name="Familia")).to_be_disabled()
    press(dialog(editor), "drinks")
    expect(dialog(editor).get_by_role("heading", name="Start › Drinks")).to_be_visible()  # noqa: RUF001
    expect(dialog(editor).get_by_role("button", name="Pedir ayuda")).to_be_enabled()
    assert_accessible(editor)
    press(editor, "Close")
    cell(editor, 2).press("Delete")
    expect(editor.get_by_text("No cell leads to “Drinks”")).to_be_visible()


def test_two_caregivers_and_the_history(editor, service):
    def colleague_saves(**menus):
        service.call("PUT", "/menus/ana", json={"menus": TREE["menus"] | menus})

    cell(editor, 0).press("Delete")
    colleague_saves(drinks=menu({"say": "Milk"}))
    press(editor, "Save")
    press(editor, "Keep both")
    expect(editor.get_by_text("Not saved")).to_be_hidden()
    menus = service.call("GET", "/menus/ana")["menus"]
    assert (words(menus["main"]), words(menus["drinks"])) == ({1: "No", 2: "drinks"}, {0: "Milk"})

    cell(editor, 1).press("Delete")
    colleague_saves(main=menu({"say": "Theirs"}))
    press(editor, "Save")
    expect(dialog(editor)).to_contain_text("do not fit together")
    press(editor, "Keep theirs")
    expect(cell(editor, 0)).to_have_text("Theirs")

    press(editor, "History")
    dialog(editor).get_by_role("button", name="Restore").first.click()
    expect(cell(editor, 1)).to_have_text("No")
    assert service.call("GET", "/menus/ana")["menus"] == menus


def test_importing_exporting_and_copying(editor, service):
    content = board({"label": "Hello"}, {"label": "f", "action": "+f"}, name="Talk")
    upload(editor, "Import a file", "talk.obf", json.dumps(content).encode())
    expect(dialog(editor)).to_contain_text("Talk: f: no cell can do '+f'")
    press(editor, "Add")
    press(editor, "Copy a menu here")
    editor.get_by_label("Menu", exact=True).select_option(label="Standard menus › I need")  # noqa: RUF001
    press(editor, "Add")
    expect(cell(editor, 4)).to_have_text("I need")
    assert list(saved(editor, service)) == ["main", "drinks", "talk", "needs"]

    press(editor, "Export")
    with editor.expect_download() as download:
        press(editor, "Download")
    read = service.call("POST", "/menu-drafts/read", content=download.value.path().read_bytes())
    assert list(read["tree"]["menus"]) == ["main", "drinks", "talk", "needs"]

    service.call("PUT", "/residents/luis", json={"name": "Luis"})
    visit(editor, "menus")
    press(editor.get_by_role("listitem").filter(has_text="Menus of Ana"), "Copy to a resident")
    press(editor, "Copy")
    expect(editor.get_by_text("Menus of Luis")).to_be_visible()
    assert service.call("GET", "/menus/luis") == service.call("GET", "/menus/ana")
    assert_accessible(editor)


def test_the_standard_menus_fit_a_phone_in_spanish(page):
    press(page, "Español")
    page.set_viewport_size({"width": WIDTHS["phone"], "height": 900})
    visit(page, "menus/home")
    assert_accessible(page)
