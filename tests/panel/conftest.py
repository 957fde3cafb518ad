"""A running service, and the panel on it in real Chromium. One of each serves a test module."""

import pytest

from tests.browser import chromium
from tests.panel.pages import log_in
from tests.service import Service


@pytest.fixture(scope="module")
def service(tmp_path_factory):
    with Service(tmp_path_factory.mktemp("panel")) as service:
        yield service


@pytest.fixture(scope="module")
def context(service):
    """Logged in as the administrator. An uncaught error in a page fails the module."""
    with chromium(height=900) as context:
        log_in(context, service)
        yield context


@pytest.fixture
def page(context, service):
    """The panel in English. Move about with `tests.panel.pages.visit`."""
    page = context.new_page()
    page.goto(f"{service.url}/api/v1/health")
    page.evaluate("localStorage.clear()")
    page.goto(f"{service.url}/panel/#/none")
    page.get_by_role("heading", level=1).wait_for()
    yield page
    page.close()
