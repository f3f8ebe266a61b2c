import re
import socketserver
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from email import message_from_bytes, policy

from django.db import connection
from django.test import Client
from django.urls import reverse

from tests.conftest import PASSWORD
from timetabling.accounts.models import Role

NEW_PASSWORD = "chalk dust in spring"


def sign_in(email, password=PASSWORD, **request):
    return Client().post("/sign-in/", {"login": email, "password": password}, **request)


def can_sign_in(email, password=PASSWORD):
    return sign_in(email, password).status_code == 302


def signed_in(client):
    return client.get(reverse("own_account")).status_code == 200


def membership_url(route, user):
    return reverse(route, args=[user.memberships.earliest("id").pk])


def shown_link(response):
    found = re.search(r'id="link" value="(\S+)"', response.text)
    return found and found[1]


def invite(client, place, email="new@example.org", role=Role.EDITOR, **fields):
    data = {"email": email, "role": role.value, **fields}
    return shown_link(client.post(place.members_path, data, follow=True))


def at_once(*jobs):
    """Run each job on its own thread and database connection; give its result or exception."""
    start = threading.Barrier(len(jobs))

    def run(job):
        start.wait()
        try:
            return job()
        except Exception as error:
            return error
        finally:
            connection.close()

    with ThreadPoolExecutor(len(jobs)) as pool:
        return list(pool.map(run, jobs))


class _Conversation(socketserver.StreamRequestHandler):
    def handle(self):
        self.wfile.write(b"220 ready\r\n")
        for line in self.rfile:
            if line.upper().startswith(b"DATA"):
                self.wfile.write(b"354 go on\r\n")
                data = b"".join(iter(self.rfile.readline, b".\r\n"))
                self.server.received.append(message_from_bytes(data, policy=policy.default))
            self.wfile.write(b"250 ok\r\n")


@contextmanager
def mail_server():
    """An SMTP server on a free local port, which keeps its messages in `.received`."""
    with socketserver.ThreadingTCPServer(("127.0.0.1", 0), _Conversation) as server:
        server.received, server.port = [], server.server_address[1]
        threading.Thread(target=server.serve_forever, args=[0.05], daemon=True).start()
        yield server
        server.shutdown()
