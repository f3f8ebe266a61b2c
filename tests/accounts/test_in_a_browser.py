"""One real installation, with its worker and a mail server, used from Chromium."""

import re
import socket
import subprocess
from types import SimpleNamespace

import pytest
from playwright.sync_api import expect

from tests.accounts.helpers import NEW_PASSWORD, mail_server
from tests.conftest import PASSWORD
from tests.support.browser import assert_accessible, strict_page
from tests.support.sineta import SINETA, Sineta
from tests.support.waiting import wait_until

ADMIN = "ana@example.org"


@pytest.fixture(scope="module")
def site(tmp_path_factory, browser):
    data = tmp_path_factory.mktemp("accounts")
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    with (
        mail_server() as mail,
        Sineta(
            data,
            port,
            SINETA_URL=f"http://127.0.0.1:{port}",
            EMAIL_URL=f"smtp://127.0.0.1:{mail.port}",
            SINETA_MAIL_FROM="sineta@example.org",
        ) as sineta,
    ):
        with strict_page(browser) as page:
            page.goto(sineta.setup_url)
            assert_accessible(page)
            fill(page, name="Ana", email=ADMIN, password=PASSWORD, network="Rede Sul")
            press(page, "Create administrator")
            expect(page.locator(".account-menu")).to_be_visible()
        yield SimpleNamespace(url=sineta.url, sineta=sineta, data=data, inbox=mail.received)


def fill(page, **values):
    for name, value in values.items():
        page.fill(f"#id_{name}", value)


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def sign_in(page, site):
    page.goto(f"{site.url}/sign-in/")
    fill(page, login=ADMIN, password=PASSWORD)
    press(page, "Sign in")
    expect(page.locator(".account-menu")).to_be_visible()


def mailed_link(site):
    wait_until(lambda: site.inbox, "a mail")
    return re.search(r"http://\S+", site.inbox.pop().get_content())[0]


def reset_password(site, email):
    command = [SINETA, "reset-password", email, "--data", site.data]
    return subprocess.run(command, env=site.sineta.environment, capture_output=True, text=True)


def test_a_colleague_is_invited_forgets_the_password_and_is_removed(site, browser, page):
    sign_in(page, site)
    page.click(".account-menu summary")
    page.get_by_role("link", name="Members of Rede Sul").click()
    fill(page, email="bia@example.org")
    press(page, "Send the invitation")
    press(page, "Copy link")
    expect(page.get_by_role("button", name="Copied")).to_be_visible()
    assert_accessible(page)

    with strict_page(browser, "pt-BR") as colleague:
        colleague.goto(mailed_link(site))
        fill(colleague, name="Bia", password=PASSWORD)
        press(colleague, "Criar conta")
        colleague.click(".account-menu summary")
        press(colleague, "Sair")
        colleague.get_by_role("link", name="Esqueceu a senha?").click()
        fill(colleague, email="bia@example.org")
        press(colleague, "Enviar o link")
        assert wait_until(lambda: site.inbox, "a mail")[0]["subject"].startswith("Uma nova senha")
        colleague.goto(mailed_link(site))
        fill(colleague, password=NEW_PASSWORD)
        press(colleague, "Salvar e entrar")
        expect(colleague.get_by_text("Sua senha foi alterada.")).to_be_visible()

    page.reload()
    page.get_by_role("link", name="Manage Bia").click()
    page.once("dialog", lambda question: question.dismiss())
    press(page, "Remove member")
    assert_accessible(page)
    page.once("dialog", lambda question: question.accept())
    press(page, "Remove member")
    expect(page.get_by_text("Bia is no longer a member.")).to_be_visible()


def test_the_command_line_prints_a_working_password_link(site, page):
    unknown = reset_password(site, "nobody@example.org")
    assert unknown.returncode == 2
    assert "no account has the e-mail nobody@example.org" in unknown.stderr
    page.goto(re.search(r"http://\S+", reset_password(site, ADMIN.upper()).stdout)[0])
    fill(page, password=PASSWORD)
    press(page, "Save and sign in")
    expect(page.get_by_text("Your password was changed.")).to_be_visible()


def test_a_failed_request_says_why_keeps_the_text_and_can_be_repeated(site, browser):
    with browser.new_context() as context:
        page = context.new_page()
        sign_in(page, site)
        page.goto(f"{site.url}/account/")
        page.locator("main form").evaluate(
            """form => {
                form.setAttribute("hx-post", "/account/");
                form.setAttribute("hx-select", "#messages");
                form.setAttribute("hx-target", "#messages");
                htmx.process(form);
            }"""
        )
        fill(page, name="Ana Maria")
        failure = page.locator("#request-failure")

        context.set_offline(True)
        press(page, "Save")
        expect(failure.get_by_text("cannot be reached")).to_be_visible()

        context.set_offline(False)
        context.clear_cookies()
        press(page, "Save")
        expect(failure.get_by_text("no longer signed in")).to_be_visible()
        expect(page.locator("#id_name")).to_have_value("Ana Maria")

        sign_in(context.new_page(), site)
        press(page, "Save")
        expect(page.get_by_text("Your account was saved.")).to_be_visible()
        expect(failure).to_be_hidden()
