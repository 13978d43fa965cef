"""Bodies as they come over the wire: in chunks, too long, or cut short."""

import json
import socket
from contextlib import closing
from http.client import HTTPConnection, HTTPResponse

import pytest

from tests.support.cases import pdf_text
from tests.support.session import api_of, first_user, valve_list


def post_in_chunks(site, api, path, pieces, content_type="application/json"):
    headers = {"Authorization": f"Bearer {api.token}", "Content-Type": content_type}
    with closing(HTTPConnection("127.0.0.1", site.port, timeout=60)) as connection:
        connection.request("POST", f"/api/v1/{path}", iter(pieces), headers)
        response = connection.getresponse()
        return response.status, json.load(response)


def status_when_cut_short(site, api, path, framing):
    head = f"POST /api/v1/{path} HTTP/1.1\r\nHost: 127.0.0.1\r\nAuthorization: Bearer {api.token}"
    with socket.create_connection(("127.0.0.1", site.port), timeout=60) as connection:
        connection.sendall(f"{head}\r\n{framing}".encode())
        connection.shutdown(socket.SHUT_WR)
        with HTTPResponse(connection) as response:
            response.begin()
            return response.status


@pytest.mark.migrated
@pytest.mark.once
def test_a_body_is_read_whole_or_not_at_all(site):
    site.serve()
    first_user(site)
    api = api_of(site)
    project = api("projects", {"name": "Chunks"})["id"]
    books = f"projects/{project}/books"

    head = b'--x\r\nContent-Disposition: form-data; name="file"; filename="a.csv"\r\n\r\n'
    pieces = [head, valve_list(3), b"\r\n--x--\r\n"]
    path = f"projects/{project}/import"
    status, counts = post_in_chunks(site, api, path, pieces, "multipart/form-data; boundary=x")
    assert (status, counts["created"]) == (200, 3)

    for framing in (
        "Content-Length: 30\r\n\r\n",
        'Transfer-Encoding: chunked\r\n\r\n1e\r\n{"lang"',
        "Transfer-Encoding: chunked\r\n\r\nxyz\r\n",
    ):
        assert status_when_cut_short(site, api, books, framing) == 400
    assert post_in_chunks(site, api, books, [b" " * 2**20] * 27)[0] == 413
    assert site.query("select id from datasheets_job where kind = 'book'") == []

    first, *others = api(f"projects/{project}/tags")["items"]
    pieces = [b'{"lang": "it", ', b'"tags": [%d]}' % first["id"]]
    status, job = post_in_chunks(site, api, books, pieces)
    assert (status, api.ended(job["id"])["state"]) == (202, "done")
    text = pdf_text(api(f"jobs/{job['id']}/file"))
    assert "Portata" in text
    assert [tag["tag"] in text for tag in (first, *others)] == [True, False, False]
