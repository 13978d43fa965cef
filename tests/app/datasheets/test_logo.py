"""The pictures that people upload as logos, and a logo in a form that is refused."""

import struct
import zlib
from io import BytesIO

import pytest
from django.core.exceptions import ValidationError
from django.core.files.uploadedfile import SimpleUploadedFile
from PIL import Image

from datasheets.forms.logo import encode_logo
from datasheets.models import Project
from tests.support.forms import form_data

RED, BLUE = (255, 0, 0, 255), (0, 0, 255, 255)
GREY, RGB, GREY_AND_ALPHA = 0, 2, 4  # PNG's colour types


def png(bits, colour_type, row, clear=None):
    """Two pixels, written by the PNG specification and not by the library that reads them."""
    chunks = [(b"IHDR", struct.pack(">IIBBBBB", 2, 1, bits, colour_type, 0, 0, 0))]
    chunks += [(b"tRNS", bytes.fromhex(clear))] if clear else []
    chunks += [(b"IDAT", zlib.compress(b"\0" + bytes.fromhex(row))), (b"IEND", b"")]
    return b"\x89PNG\r\n\x1a\n" + b"".join(
        struct.pack(">I", len(body)) + name + body + struct.pack(">I", zlib.crc32(name + body))
        for name, body in chunks
    )


def saved(picture, kind="PNG", **options):
    output = BytesIO()
    picture.save(output, kind, **options)
    return output.getvalue()


def upload(content):
    return SimpleUploadedFile("logo", content)


def as_logo(content):
    return Image.open(BytesIO(encode_logo(upload(content))))


@pytest.mark.parametrize(
    ("content", "greys", "alphas"),
    [
        (png(16, GREY, "4040 c0c0"), [64, 192], [255, 255]),
        (png(16, GREY, "4040 c0c0", clear="c0c0"), [64, 192], [255, 0]),
        (png(16, GREY_AND_ALPHA, "4040ffff c0c08080"), [64, 192], [255, 128]),
        (png(16, RGB, "404040404040 c0c0c0c0c0c0", clear="c0c0" * 3), [64, 192], [255, 0]),
        (png(4, GREY, "4f", clear="000f"), [68, 255], [255, 0]),
        (png(2, GREY, "70", clear="0003"), [85, 255], [255, 0]),
        (png(1, GREY, "40", clear="0001"), [0, 255], [255, 0]),
    ],
    ids=["16", "16 clear", "16 alpha", "16 colour clear", "4 clear", "2 clear", "1 clear"],
)
def test_greys_of_any_depth_keep_their_shade_and_transparency(content, greys, alphas):
    logo = as_logo(content)
    assert [list(logo.getchannel(band).tobytes()) for band in "RA"] == [greys, alphas]


def exif(*entries):
    """Each entry is a tag, a type, a count and four bytes of value."""
    packed = b"".join(struct.pack("<HHI4s", *entry) for entry in entries)
    return b"Exif\0\0II*\0" + struct.pack("<IH", 8, len(entries)) + packed + bytes(4)


TURNED = (0x112, 3, 1, b"\6")


@pytest.mark.filterwarnings("ignore::UserWarning:PIL")
@pytest.mark.parametrize("kind", ["JPEG", "PNG"])
@pytest.mark.parametrize(
    ("data", "size"),
    [
        (exif(TURNED), (2, 4)),
        (exif(TURNED, (0x11A, 2, 2, b"7"), (0x128, 3, 1, b"\2")), (2, 4)),
        (exif((0x10F, 3, 1, b"\1"), TURNED), (2, 4)),
        (exif(TURNED, (0x8769, 2, 2, b"x")), (2, 4)),
        (exif((0x112, 2, 2, b"6")), (4, 2)),
        (exif((0x112, 3, 1, b"\x63")), (4, 2)),
        (exif(TURNED)[:13], (4, 2)),
        (b"Exif\0\0no TIFF at all", (4, 2)),
    ],
    ids=["turned", "text for a number", "number for a text", "bad pointer", "turn as text", "unknown turn", "cut short", "junk"],
)  # fmt: skip
def test_exif_turns_a_logo_if_it_can_be_read_and_never_refuses_it(kind, data, size):
    assert as_logo(saved(Image.new("RGB", (4, 2)), kind, exif=data)).size == size


def test_a_picture_that_is_cut_short_is_refused():
    with pytest.raises(ValidationError, match="cut short"):
        as_logo(saved(Image.linear_gradient("L"), "JPEG")[:-500])


@pytest.fixture
def path(project):
    return f"/projects/{project.pk}/settings/"


def logo_of(colour):
    return {"new_logo": upload(saved(Image.new("RGBA", (2, 2), colour)))}


def stored_colour():
    logo = Project.objects.latest("pk").logo
    return Image.open(BytesIO(logo)).getpixel((0, 0)) if logo else None


def form_of(page):
    return form_data(page, "project-form")


@pytest.mark.parametrize("is_new", [False, True])
def test_a_refused_form_keeps_the_chosen_logo(web, path, is_new):
    path = "/projects/new/" if is_new else path
    page = web.post(path, form_of(web.get(path)) | logo_of(RED) | {"name": ""})
    page = web.post(path, form_of(page) | {"name": "A", "new_logo": upload(b"no picture")})
    assert stored_colour() is None
    assert web.post(path, form_of(page)).status_code == 302
    assert stored_colour() == RED


def test_a_kept_logo_can_be_replaced_or_dropped(web, path):
    form = form_of(web.post(path, form_of(web.get(path)) | logo_of(RED) | {"mach_limit": "x"}))
    form["mach_limit"] = "0.3"
    for damaged in ("è", "a", "PHN2Zy8+"):
        assert "must be a PNG" in web.post(path, form | {"kept_logo": damaged}).text
    without = {name: value for name, value in form.items() if name != "kept_logo"}
    assert (web.post(path, without).status_code, stored_colour()) == (302, None)
    web.post(path, form | logo_of(BLUE))
    assert stored_colour() == BLUE


@pytest.mark.parametrize("removes", [False, True])
def test_a_logo_saved_meanwhile_is_not_undone_without_asking(web, path, removes):
    form = form_of(web.get(path))
    for _ in range(2):  # the same one again is no clash
        assert web.post(path, form | logo_of(RED)).status_code == 302
    assert web.post(path, form | {"client": "Acme"}).status_code == 302
    page = web.post(path, form | ({"remove_logo": "on"} if removes else logo_of(BLUE)))
    assert "The logo was changed after" in page.text
    assert stored_colour() == RED
    web.post(path, form_of(page))
    assert stored_colour() == (None if removes else BLUE)
