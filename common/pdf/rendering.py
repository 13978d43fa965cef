"""WeasyPrint, set up once per process, and able to read nothing but our fonts."""

import atexit
import threading
from functools import cache
from pathlib import Path
from typing import Any

from django.template.loader import render_to_string

from common.pdf.characters import printable

FONTS = Path(__file__).parent / "fonts"
_one_at_a_time = threading.Lock()  # Pango and the shared font set are not thread-safe


@cache
def _fetcher() -> Any:
    """What WeasyPrint loads addresses with: our fonts and inline PNGs, and nothing else."""
    from weasyprint.urls import URLFetcher  # noqa: PLC0415 - needs Pango, which pages do not

    allowed = {font.as_uri() for font in FONTS.glob("*.ttf")}

    class OwnAssetsOnly(URLFetcher):  # type: ignore[misc]
        def fetch(self, url: str, headers: object = None) -> Any:
            if url not in allowed and not url.startswith("data:image/png;base64,"):
                raise ValueError("A PDF may load only the program's own assets.")
            return super().fetch(url, headers)

    return OwnAssetsOnly(allowed_protocols={"file", "data"})


@cache
def _style() -> tuple[Any, Any]:
    """The parsed style sheet of every PDF, and the fonts that it has loaded."""
    from weasyprint import CSS  # noqa: PLC0415
    from weasyprint.text.fonts import FontConfiguration  # noqa: PLC0415

    fonts = FontConfiguration()
    atexit.register(_style.cache_clear)  # it cannot remove its temporary folder any later
    text = render_to_string("common/pdf.css")
    base = FONTS.as_uri() + "/"
    return CSS(string=text, base_url=base, font_config=fonts, url_fetcher=_fetcher()), fonts


def print_html(html: str) -> bytes:
    """The page as a PDF."""
    from weasyprint import HTML  # noqa: PLC0415

    with _one_at_a_time:
        css, fonts = _style()
        document = HTML(string=printable(html), url_fetcher=_fetcher())
        return bytes(document.write_pdf(stylesheets=[css], font_config=fonts))
