"""Real Chromium, kept to this machine."""

from contextlib import contextmanager

from playwright.sync_api import expect, sync_playwright

from tests.needs import program

_PROGRAMS = (
    "chromium",
    "chromium-browser",
    "google-chrome",
    "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
)
# The same engine without the browser's own interface, which is costly to start.
_SHELL = "chromium-headless-shell"
_FLAGS = [
    "--disable-gpu",
    "--disable-quic",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--no-proxy-server",
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
]

expect.set_options(timeout=30_000)


@contextmanager
def chromium(*flags, width=1280, height=720, whole=False):
    """Yields a browser context. An uncaught error in any of its pages fails the test.

    `whole` insists on the browser that a kiosk runs, for measuring.
    """
    path = program(*_PROGRAMS) if whole else program(_SHELL, *_PROGRAMS)
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=path, args=[*_FLAGS, *flags])
        context = browser.new_context(viewport={"width": width, "height": height})
        errors = []
        context.on("weberror", lambda error: errors.append(str(error.error)))
        try:
            yield context
        finally:
            browser.close()
        assert not errors
