"""Mail, through a real SMTP server with TLS on the loopback address."""

import re
import socket
import ssl
from contextlib import ExitStack
from email import message_from_bytes, policy

import pytest
import trustme
from aiosmtpd.controller import Controller
from aiosmtpd.smtp import AuthResult
from django.test import Client
from django.urls import reverse

from accounts.models import User
from tests.support.forms import text_of
from valvesite.config.mail import mail_settings

# aiosmtpd knows only of STARTTLS, so it takes a connection that starts in TLS for a plain one.
pytestmark = pytest.mark.filterwarnings(
    "ignore:Requiring AUTH while not requiring TLS", "ignore:Session.login_data"
)
HOST = "127.0.0.1"
SENDER = "valves+site@example.com"
PASSWORD = "p+ss word"
SCHEMES = ("smtp+tls", "smtps")


class Inbox:
    def __init__(self):
        self.envelopes = []
        self.passwords = []
        self.refuses_recipients = False

    def authenticate(self, server, session, envelope, mechanism, given):
        self.passwords.append(given.password.decode())
        return AuthResult(success=self.passwords[-1] == PASSWORD, handled=False)

    async def handle_RCPT(self, server, session, envelope, address, options):  # noqa: N802
        if self.refuses_recipients:
            return "550 No such mailbox"
        envelope.rcpt_tos.append(address)
        return "250 OK"

    async def handle_DATA(self, server, session, envelope):  # noqa: N802
        self.envelopes.append(envelope)
        return "250 OK"

    def text(self):
        (envelope,) = self.envelopes
        return message_from_bytes(envelope.content, policy=policy.default).get_content()


def free_port():
    with socket.create_server((HOST, 0)) as probe:
        return probe.getsockname()[1]


@pytest.fixture
def serve(settings, monkeypatch, tmp_path):
    """Starts a server, with the fault if one is named, and points EMAIL_URL at it."""
    authority = trustme.CA()
    authority.cert_pem.write_to_path(tmp_path / "ca.pem")
    monkeypatch.setenv("SSL_CERT_FILE", str(tmp_path / "ca.pem"))

    def start(scheme="smtp+tls", fault=None):
        issuer = trustme.CA() if fault == "unknown issuer" else authority
        context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
        name = "other.example.com" if fault == "another's name" else HOST
        issuer.issue_cert(name).configure_cert(context)
        tls = {"ssl_context": context, "auth_require_tls": False}
        if scheme == "smtp+tls":
            tls = {"tls_context": context, "require_starttls": True}
        if fault == "no TLS":
            tls = {"auth_require_tls": False}
        inbox, port = Inbox(), free_port()
        if fault == "down":
            stack.enter_context(socket.socket()).bind((HOST, port))  # ours, and not listening
        else:
            server = Controller(
                inbox, HOST, port, authenticator=inbox.authenticate, auth_required=True, **tls
            )
            server.start()
            stack.callback(server.stop)
        password = {"wrong password": "x", "non-ASCII password": "%C3%A8"}.get(fault, "p+ss%20word")
        monkeypatch.setenv("EMAIL_URL", f"{scheme}://me:{password}@{HOST}:{port}?from={SENDER}")
        settings.SENDS_MAIL = True
        settings.EMAIL_BACKEND = "django.core.mail.backends.smtp.EmailBackend"
        for key, value in mail_settings().items():
            setattr(settings, key, value)
        return inbox

    with ExitStack() as stack:
        yield start


def ask_for_link(email):
    page = Client().post(reverse("account_reset_password"), {"email": email}, follow=True)
    return page.status_code, page.redirect_chain, text_of(page, "main")


def invite(web, project):
    form = {"email": "new@example.com", "role": "viewer"}
    return web.post(reverse("team", args=[project.team_id]), form, follow=True).text


@pytest.mark.parametrize("scheme", SCHEMES)
def test_a_password_link_arrives_with_the_sites_address(serve, client, owner, settings, scheme):
    inbox = serve(scheme)
    settings.SITE_URL = "https://valves.example.com"
    assert ask_for_link(owner.email) == ask_for_link("nobody@example.com")
    assert (inbox.envelopes[0].mail_from, inbox.envelopes[0].rcpt_tos) == (SENDER, [owner.email])
    assert "testserver" not in inbox.text()
    path = re.search(r"https://valves\.example\.com(/\S+)", inbox.text())[1]
    client.post(client.get(path).url, dict.fromkeys(("password1", "password2"), "a long phrase 3"))
    assert User.objects.get().check_password("a long phrase 3")


@pytest.mark.parametrize("scheme", SCHEMES)
def test_an_invitation_arrives(serve, web, project, scheme):
    inbox = serve(scheme)
    assert "was sent to new@example.com" in invite(web, project)
    assert "/accounts/invitation/" in inbox.text()


@pytest.mark.parametrize("scheme", SCHEMES)
@pytest.mark.parametrize("fault", ["unknown issuer", "another's name", "no TLS"])
def test_a_server_that_cannot_prove_its_name_is_told_nothing(serve, web, project, scheme, fault):
    inbox = serve(scheme, fault)
    assert "could not be mailed" in invite(web, project)
    assert inbox.envelopes == inbox.passwords == []


@pytest.mark.parametrize(
    "fault", ["down", "unknown issuer", "wrong password", "non-ASCII password"]
)
def test_with_mail_down_everyone_is_told_so(serve, web, owner, project, caplog, fault):
    serve(fault=fault)
    status, _redirects, text = answer = ask_for_link(owner.email)
    assert answer == ask_for_link("nobody@example.com")
    assert (status, "cannot send mail" in text) == (200, True)
    assert caplog.text.count("Mail cannot be sent") == 2
    page = invite(web, project)
    assert "could not be mailed" in page
    assert "/accounts/invitation/" in page  # to be copied instead


def test_a_refused_recipient_is_logged_and_shows_no_account(serve, owner, caplog):
    serve().refuses_recipients = True
    assert ask_for_link(owner.email) == ask_for_link("nobody@example.com")
    assert "No such mailbox" in caplog.text
