import pytest
from playwright.sync_api import expect

from tests.panel.pages import WIDTHS, assert_accessible, press, visit


@pytest.mark.parametrize(("language", "width"), [("en", "desktop"), ("es", "phone")])
def test_every_page_loads_fits_and_passes_axe(page, service, language, width):
    """First in an empty room, then with a resident."""
    places = page.locator("nav a").evaluate_all("all => all.map(link => link.hash.slice(2))")
    assert len(places) == 12
    if language == "es":
        service.call("PUT", "/residents/ana", json={"name": "Ana"})
        places.append("residents/ana")
        press(page, "Español")
        expect(page.get_by_role("button", name="Parar")).to_be_visible()
    page.set_viewport_size({"width": WIDTHS[width], "height": 800})
    for place in places:
        visit(page, place)
        expect(page.locator("main [role=alert].notice")).to_have_count(0)
        assert_accessible(page)
