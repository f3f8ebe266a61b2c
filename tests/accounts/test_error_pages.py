from django.db import DatabaseError, connection
from django.test import Client

PORTUGUESE = {"Accept-Language": "pt-BR"}


def test_pages_forbid_inline_code_and_framing(client, db):
    policy = client.get("/sign-in/").headers["Content-Security-Policy"]
    assert "default-src 'self'" in policy
    assert "frame-ancestors 'none'" in policy
    assert "unsafe" not in policy


def test_an_unknown_page_is_explained(client, db):
    response = client.get("/nowhere/", headers=PORTUGUESE)
    assert response.status_code == 404
    assert "Página não encontrada" in response.text


def test_a_refusal_is_explained(viewer, school, client_of):
    response = client_of(viewer).get(school.members_path)
    assert response.status_code == 403
    assert "can give you another role" in response.text


def test_an_unknown_host_name_points_to_the_setting(client):
    response = client.get("/", headers={"host": "horarios.example.org"})
    assert response.status_code == 400
    assert "SINETA_URL" in response.text


def test_a_form_without_its_token_is_explained(db):
    response = Client(enforce_csrf_checks=True).post("/sign-in/")
    assert response.status_code == 403
    assert "That form has expired" in response.text


def test_the_crash_page_needs_no_database(editor, client_of):
    def fail(*arguments):
        raise DatabaseError("a private detail")

    client = client_of(editor)
    client.raise_request_exception = False
    with connection.execute_wrapper(fail):
        response = client.get("/account/", headers=PORTUGUESE)
    assert response.status_code == 500
    assert "Algo deu errado" in response.text
    assert "private detail" not in response.text
