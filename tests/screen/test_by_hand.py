import io
import re
import wave

from playwright.sync_api import expect

from tests.browser import chromium
from tests.service import wait_until

# A headless browser has no voices, so these stand in for the operating system's.
VOICES = """
window.spoken = [];
window.SpeechSynthesisUtterance = class { constructor(text) { this.text = text; } };
speechSynthesis.getVoices = () => [
  { lang: "en-US", name: "online", localService: false, default: true },
  { lang: "es-ES", name: "local Spanish", localService: true },
  { lang: "en-GB", name: "local English", localService: true },
];
speechSynthesis.speak = ({ text, voice }) => spoken.push([text, voice.name]);
"""


def said(service):
    return [event["text"] for event in service.history("said")]


def scanned(page):
    return page.locator(".scanned")


def test_touch_and_keyboard_choose_and_text_stays_text(service, page):
    page.get_by_role("button", name="<b>Two</b>").click()
    expect(page.locator("#message")).to_have_text("<b>Two</b>")
    assert page.locator("b").count() == 0

    for key in ("ArrowLeft", "ArrowRight", "ArrowDown", "Enter"):
        page.keyboard.press(key)
    expect(page.locator("#message")).to_have_text("Four")
    assert said(service) == ["<b>Two</b>", "Four"]


def test_two_switches_step_and_select_and_one_switch_steps_by_itself(service, page):
    service.change_resident("r", input="two_switches")
    expect(scanned(page)).to_have_text(["One", "<b>Two</b>"])
    wait_until(lambda: service.call("GET", "/control")["mode"] == "awake")
    for key, expected in [
        ("Enter", ["One"]),
        ("Space", ["<b>Two</b>"]),
        ("Space", ["One", "<b>Two</b>"]),
        ("Space", ["Four"]),
    ]:
        page.keyboard.press(key)
        expect(scanned(page)).to_have_text(expected)
    page.keyboard.press("Enter")
    expect(page.locator("#message")).to_have_text("Four")

    service.change_resident("r", input="one_switch", scan_step_s=3)
    expect(page.locator("body")).to_have_attribute("data-input", "one_switch")
    expect(scanned(page)).to_have_text(["Sleep", "Call for help"])
    page.keyboard.press("Space")
    expect(scanned(page)).to_have_text(["Call for help"])
    page.keyboard.press("Space")
    expect(page.locator("#help")).to_contain_text("Nobody could be reached")
    (call,) = service.call("GET", "/help")
    service.call("POST", f"/help/{call['id']}/acknowledge")
    expect(page.locator("#help")).to_have_text("Someone is coming.")


def test_speech_uses_a_local_voice_and_a_recording_is_played_in_its_place(service, browser):
    recording = io.BytesIO()
    with wave.open(recording, "wb") as file:
        file.setparams((1, 2, 8000, 0, "NONE", ""))
        file.writeframes(bytes(1600))
    sound = service.call("POST", "/media", content=recording.getvalue())["id"]
    tree = service.call("GET", "/menus/talk")
    tree["menus"]["main"]["cells"][3]["sound"] = sound
    service.call("PUT", "/menus/talk", json=tree)

    browser.add_init_script(VOICES)
    page = browser.new_page()
    page.goto(service.pairing_link)
    wait_until(lambda: service.call("GET", "/control")["mode"] == "awake")
    with page.expect_response(f"**/media/{sound}") as played:
        page.get_by_role("button", name="Four").click()
    assert played.value.ok
    page.get_by_role("button", name="One").click()
    assert wait_until(lambda: page.evaluate("spoken")) == [["One", "local English"]]


def test_blocked_audio_is_explained_and_reported_until_a_touch_allows_it(service):
    with chromium("--autoplay-policy=document-user-activation-required") as browser:
        browser.add_init_script(VOICES)
        page = browser.new_page()
        page.goto(service.pairing_link)
        # Playwright's own look at a page counts as a touch, so ask the service first.
        problem = wait_until(lambda: service.call("GET", "/health/problems")["audio"])
        assert "blocks sound" in problem
        expect(page.locator("#hint")).to_contain_text("Touch the screen once")
        page.mouse.click(5, 5)
        wait_until(lambda: service.call("GET", "/health/problems")["audio"] is None)


def test_a_screen_offers_a_code_when_it_is_not_paired_and_stays_paired_once_it_is(service, browser):
    page = browser.new_page()
    page.goto(f"{service.url}/screen/")
    expect(page.locator("#code")).to_have_text(re.compile(r"\w{3} \w+"))
    page.goto(service.pairing_link)
    expect(page.get_by_role("button", name="One")).to_be_visible()
    assert "#" not in page.url
    page.close()

    (cookie,) = browser.cookies()
    assert cookie["expires"] > 0
    page = browser.new_page()
    page.goto(f"{service.url}/screen/")
    wait_until(lambda: service.call("GET", "/control")["mode"] == "awake")
    page.get_by_role("button", name="One").click()
    expect(page.locator("#message")).to_have_text("One")
