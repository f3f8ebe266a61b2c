from django.urls import reverse

from tests.routes.conftest import install, make_cast
from tests.routes.table import VISITS
from tests.routes.visits import NETWORK_ADMIN, NOBODY, body_of
from tests.support.browser import assert_accessible
from timetabling.accounts.models import Role


def full_pages(world, cast):
    """As the network's administrator, who is shown most, and as those with pages of their own."""
    pages = {}
    for visit in VISITS:
        if visit.method == "get" and visit.least < NOBODY and not visit.headers:
            for level in (NETWORK_ADMIN, *([visit.least] if visit.least < Role.EDITOR else ())):
                response = cast[level].make(visit, world)
                if body_of(response).lstrip().lower().startswith("<!doctype html"):
                    url = reverse(visit.route, kwargs=visit.parts(world), query=visit.data(world))
                    landing = response.wsgi_request.get_full_path()
                    pages.setdefault((cast[level], landing), url)
    return [(visitor, url) for (visitor, _), url in pages.items()]


def test_axe_finds_nothing_serious_on_any_page(live_server, page):
    install()
    pages = full_pages(*make_cast("Rede", "Homemark"))
    assert len(pages) > len({visit.route for visit in VISITS}) / 3
    findings = []
    for visitor, url in pages:
        page.context.clear_cookies()
        page.context.add_cookies(
            [{"name": n, "value": v, "url": live_server.url} for n, v in visitor.cookies.items()]
        )
        assert page.goto(live_server.url + url).ok, url
        assert not page.locator("xss, [onx], [ony]").count(), url
        try:
            assert_accessible(page)
        except AssertionError as finding:
            findings.append(str(finding))
    assert not findings, "\n\n".join(findings)
