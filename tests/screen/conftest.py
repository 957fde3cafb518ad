import pytest

from domobci.decoding.model_file import save_model
from domobci.demo.resident import SimulatedResident
from domobci.eeg.markers import PUBLISHED_STREAM
from tests.browser import chromium
from tests.control.rig import simulated_model
from tests.service import Service, wait_until

TREE = """
menus:
  main:
    title: Talk
    rows: 2
    columns: 2
    cells:
      - {say: One, icon: cat}
      - {say: "<b>Two</b>"}
      - null
      - {say: Four, icon: dog}
"""


# Notes each frame in which cells begin to be lit, apart from the page's own reports.
WATCH_FLASHES = """() => {
  window.flashes = [];
  const board = document.getElementById("board");
  new MutationObserver(() => {
    const cells = [...board.querySelectorAll(".lit")].map((cell) => Number(cell.dataset.cell));
    const patch = getComputedStyle(document.getElementById("photodiode")).backgroundColor;
    if (cells.length) flashes.push({ cells, patch, at_s: performance.now() / 1000 });
  }).observe(board, { subtree: true, attributeFilter: ["class"] });
}"""


@pytest.fixture
def service(tmp_path):
    """A real service whose resident uses the tree above, by touch."""
    with Service(tmp_path) as running:
        running.call("PUT", "/menus/talk/yaml", content=TREE)
        running.call("PUT", "/residents/r", json={"name": "R", "menu": "talk", "input": "touch"})
        running.call("POST", "/control/start", json={"resident": "r"})
        token = running.call("POST", "/tokens", json={"name": "Bedside", "role": "screen"})["token"]
        running.pairing_link = f"{running.url}/screen/#{token}"
        yield running


@pytest.fixture
def browser():
    with chromium() as context:
        yield context


@pytest.fixture
def page(service, browser):
    opened = browser.new_page()
    opened.goto(service.pairing_link)
    wait_until(lambda: service.call("GET", "/control")["mode"] == "awake")
    return opened


@pytest.fixture
def flashing(service, page, tmp_path):
    """Switches the resident to EEG, from a simulated headset."""
    save_model(simulated_model(), tmp_path / "model.npz")
    service.call("PUT", "/residents/r/model", content=(tmp_path / "model.npz").read_bytes())
    with SimulatedResident(watches=PUBLISHED_STREAM) as resident:
        service.change_resident("r", input="eeg", empty_trials_to_sleep=20)
        page.evaluate(WATCH_FLASHES)
        wait_until(lambda: page.evaluate("flashes.length"), what="a flash")
        yield resident
