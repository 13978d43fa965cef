"""Hands Django a request's body whole, or refuses the request.

Django reads a chunked body as empty, and takes one that was cut short for all of it. Either would
act on other values than were sent.
"""

import json
from collections.abc import Iterable
from io import BytesIO
from wsgiref.types import InputStream, StartResponse, WSGIApplication, WSGIEnvironment

from gunicorn.http.errors import ParseException

from common.files.limits import MAX_BYTES

MAX_UPLOAD = MAX_BYTES + 2**20  # the largest file, and the form around it
MAX_DRAINED = 300 * 2**20  # read and dropped, so that the sender gets to see the refusal
_PIECE = 2**16
_INCOMPLETE = "The request did not arrive whole, so nothing was done. Send it again."
_NO_LENGTH = "This server cannot read a chunked body. Send it with a Content-Length."


def with_whole_bodies(application: WSGIApplication) -> WSGIApplication:
    def site(environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
        declared = str(environ.get("CONTENT_LENGTH") or "")
        promised = int(declared[:20]) if declared.isdecimal() else None
        if promised is None and "HTTP_TRANSFER_ENCODING" in environ:
            if not environ.get("wsgi.input_terminated"):  # the server says that it decodes chunks
                return _refuse(start_response, "411 Length Required", _NO_LENGTH)
        elif not promised or promised > MAX_UPLOAD:  # `size_limit` answers the latter
            return application(environ, start_response)

        with BytesIO() as body:  # in memory, so that a full disk still gets the site's own answer
            received = _receive(environ["wsgi.input"], body, promised or MAX_DRAINED)
            if received is None or (promised and received < promised):
                return _refuse(start_response, "400 Bad Request", _INCOMPLETE)
            body.seek(0)
            environ["wsgi.input"] = body
            environ["CONTENT_LENGTH"] = str(received)
            return application(environ, start_response)

    return site


def _receive(stream: InputStream, body: BytesIO, most: int) -> int | None:
    """How many bytes came, or None if they broke off. What is past the limit is not kept."""
    received = 0
    while received < most:
        try:
            piece = stream.read(min(_PIECE, most - received))
        except (OSError, ParseException):
            return None
        if not piece:
            break
        received += len(piece)
        if received <= MAX_UPLOAD:
            body.write(piece)
    return received


def _refuse(start_response: StartResponse, status: str, text: str) -> list[bytes]:
    content = json.dumps({"detail": text}).encode()
    headers = [("Content-Type", "application/json"), ("Content-Length", str(len(content)))]
    start_response(status, headers)
    return [content]
