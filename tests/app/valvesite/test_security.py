import logging
import socket
from io import BytesIO
from types import SimpleNamespace

import pikepdf
import pytest
from django.core.exceptions import ValidationError
from django.core.files.uploadedfile import SimpleUploadedFile
from django.test import Client
from django.urls import reverse
from PIL import Image

from accounts.credentials import tokens
from common.pdf.rendering import print_html
from datasheets.forms.logo import encode_logo
from datasheets.models import Tag
from datasheets.views import tag_saving
from tests.support.cases import pdf_text
from tests.support.forms import form_data
from valvesite.config.logs import WithoutSecrets
from valvesite.middleware import guards

OURS = {"Origin": "http://testserver"}


@pytest.mark.parametrize("path", ["/", "/nothing", "/api/v1/docs", "/static/valve.svg"])
def test_every_answer_has_the_content_policy(web, path):
    policy = web.get(path).headers["Content-Security-Policy"]
    assert "default-src 'none'" in policy
    assert "unsafe" not in policy


def test_a_pdf_reads_no_file_or_address(tmp_path):
    (tmp_path / "secret.css").write_text("p::after { content: 'LEAKED' }")
    Image.new("RGB", (9, 9)).save(tmp_path / "secret.png")
    with socket.create_server(("127.0.0.1", 0)) as listener:
        places = (tmp_path.as_uri(), f"http://127.0.0.1:{listener.getsockname()[1]}")
        html = "".join(
            f'<link rel="stylesheet" href="{at}/secret.css"><style>@import "{at}/secret.css";</style>'
            f'<link rel="attachment" href="{at}/secret.css"><img src="{at}/secret.png">'
            f'<p style="background: url({at}/secret.png)">text</p>'
            f'<svg width="9" height="9"><image href="{at}/secret.png" width="9" height="9"/></svg>'
            for at in places
        )
        content = print_html(html)
        listener.setblocking(False)
        with pytest.raises(BlockingIOError):
            listener.accept()
    assert pdf_text(content).split() == ["text", "text"]
    with pikepdf.open(BytesIO(content)) as document:
        streams = [each for each in document.objects if isinstance(each, pikepdf.Stream)]
        assert not document.attachments
        assert "/Image" not in [stream.get("/Subtype") for stream in streams]


def picture(size, mode="RGB", tail=b""):
    output = BytesIO()
    Image.new(mode, size).save(output, "PNG")
    return SimpleUploadedFile("logo.png", output.getvalue() + tail)


def test_a_logo_keeps_nothing_but_its_pixels():
    stored = encode_logo(picture((3000, 300), tail=b"<script>"))
    assert (b"<script>" in stored, Image.open(BytesIO(stored)).size) == (False, (760, 76))
    for huge in (picture((6000, 6000), "1"), picture((9, 9), tail=bytes(2**21))):
        with pytest.raises(ValidationError, match="at most"):
            encode_logo(huge)


def test_the_rate_of_requests_is_limited_by_user_and_by_address(
    web, owner, outsider, tag, settings, monkeypatch
):
    form = form_data(web.get(tag.get_absolute_url()))
    settings.REQUESTS_A_MINUTE, now = 10, 6000.0
    monkeypatch.setattr(guards, "time", SimpleNamespace(time=lambda: now))
    bearer = {"Authorization": f"Bearer {tokens.issue(owner)}"}
    assert {web.get("/").status_code for _ in range(10)} == {200}
    assert Client().get("/api/v1/projects", headers=bearer).headers["Retry-After"] == "60"
    refused = web.post(tag.get_absolute_url(), form | {"service": "Kept"}, headers=OURS)
    assert refused.status_code == 429
    guess = {"Authorization": "Bearer guess"}
    assert [Client().get("/api/v1/projects", headers=guess).status_code for _ in range(3)] == [
        401,
        401,
        429,
    ]
    assert Client(REMOTE_ADDR="127.0.0.2").get("/accounts/login/").status_code == 200
    (other := Client()).force_login(outsider)
    assert other.get("/").status_code == 200
    now += 60
    web.post(tag.get_absolute_url(), form_data(refused, "unsent"))
    assert Tag.objects.get().service == "Kept"


def test_a_form_that_meets_a_fault_is_offered_again(web, tag, monkeypatch):
    form = form_data(web.get(tag.get_absolute_url())) | {"service": '"><b>Kept'}
    web.raise_request_exception = False
    with monkeypatch.context() as broken:
        broken.setattr(tag_saving.PostedTag, "save", lambda *_: 1 / 0)
        page = web.post(tag.get_absolute_url(), form, headers=OURS)
    assert (page.status_code, "<b>" in page.text) == (500, False)
    web.post(tag.get_absolute_url(), form_data(page, "unsent"))
    assert Tag.objects.get().service == '"><b>Kept'


def test_a_stale_form_is_offered_again_but_not_another_sites_or_a_password(owner):
    (client := Client(enforce_csrf_checks=True)).force_login(owner)
    path, typed = reverse("project_new"), {"name": "Typed"}
    assert (
        "Typed" not in client.post(path, typed, headers={"Origin": "http://other.example.com"}).text
    )
    assert "Typed" not in client.post(reverse("account_login"), typed, headers=OURS).text
    page = client.post(path, typed, headers=OURS)
    assert page.status_code == 403
    assert 'value="Typed"' in client.post(path, form_data(page, "unsent")).text


def test_secrets_are_taken_out_of_messages_and_tracebacks(monkeypatch):
    monkeypatch.setenv("SECRET_KEY", "HIDDEN-key")
    monkeypatch.setenv("DATABASE_URL", "postgresql://user:HIDDEN%2Fword@host/name")
    text = (
        "HIDDEN-key HIDDEN/word redis://:HIDDEN@host vs_HIDDEN00000000000000 pbkdf2_sha256$1$HIDDEN "
        "/accounts/first/HIDDEN/ /accounts/invitation/HIDDEN/ /accounts/password/reset/key/1-HIDDEN/"
    )
    record = logging.makeLogRecord({"msg": text, "exc_info": (OSError, OSError(text), None)})
    line = WithoutSecrets().format(record)
    assert ("HIDDEN" in line, line.count("redis://:…@host")) == (False, 2)
