"""Makes a logo of an uploaded picture."""

import struct
from contextlib import suppress
from io import BytesIO

from django import forms
from django.core.files.uploadedfile import UploadedFile
from django.utils.translation import gettext as _
from PIL import ExifTags, Image, ImageCms, ImageFile, ImageMath, UnidentifiedImageError

MAX_LOGO_BYTES = 2 * 2**20
MAX_LOGO_PIXELS = 25_000_000
LOGO_SIZE = (760, 310)  # its box on the sheet, at 600 dpi

_DAMAGE = (OSError, ValueError, SyntaxError, TypeError, IndexError, EOFError, struct.error)
_TURNS = {  # by EXIF's orientation
    2: Image.Transpose.FLIP_LEFT_RIGHT,
    3: Image.Transpose.ROTATE_180,
    4: Image.Transpose.FLIP_TOP_BOTTOM,
    5: Image.Transpose.TRANSPOSE,
    6: Image.Transpose.ROTATE_270,
    7: Image.Transpose.TRANSVERSE,
    8: Image.Transpose.ROTATE_90,
}
_JFIF_72_DPI = b"\xff\xe0" + struct.pack(">H5sBBBHHBB", 16, b"JFIF", 1, 1, 1, 72, 72, 0, 0)
_GREY_STEPS = {"L;2": 85, "L;4": 17}  # from one of a PNG's few greys to the next, of 255


def encode_logo(upload: "UploadedFile[bytes]") -> bytes:
    """A fresh PNG, so that nothing but the pixels of the upload is kept."""
    refusal = _("The logo must be a PNG or JPEG picture of at most 2 MB and 25 megapixels.")
    if upload.size is not None and upload.size > MAX_LOGO_BYTES:
        raise forms.ValidationError(refusal)
    try:
        with _open(upload.read()) as opened:
            if opened.width * opened.height > MAX_LOGO_PIXELS:
                raise forms.ValidationError(refusal)
            _scale_clear_colour(opened)
            picture = _as_rgba(opened)
            if (turn := _turn(opened)) is not None:
                picture = picture.transpose(turn)
    except (UnidentifiedImageError, Image.DecompressionBombError) as error:
        raise forms.ValidationError(refusal) from error
    except _DAMAGE as error:
        text = _("The logo's file is damaged or cut short. Save the picture again.")
        raise forms.ValidationError(text) from error
    picture.thumbnail(LOGO_SIZE)
    picture.info.clear()
    output = BytesIO()
    picture.save(output, "PNG")
    return output.getvalue()


def _open(content: bytes) -> Image.Image:
    ImageFile.LOAD_TRUNCATED_IMAGES = False  # importing WeasyPrint turns it on
    try:
        return Image.open(BytesIO(content), formats=["PNG", "JPEG"])
    except UnidentifiedImageError:
        # Pillow gives up on a JPEG whose EXIF has an odd resolution, unless another comes first.
        return Image.open(BytesIO(content[:2] + _JFIF_72_DPI + content[2:]), formats=["JPEG"])


def _scale_clear_colour(opened: Image.Image) -> None:
    """Pillow scales a PNG's pixels to 8 bits, but not the one colour that is transparent."""
    clear = opened.info.get("transparency")
    tiles = getattr(opened, "tile", None)
    if clear is None or not tiles:
        return
    stored_as = tiles[0].args
    if stored_as == "RGB;16B":
        opened.info["transparency"] = tuple(part >> 8 for part in clear)
    elif stored_as in _GREY_STEPS and clear * _GREY_STEPS[stored_as] <= 255:
        opened.info["transparency"] = clear * _GREY_STEPS[stored_as]


def _as_rgba(opened: Image.Image) -> Image.Image:
    opened.load()
    if opened.mode.startswith("I"):
        return _from_deep_grey(opened)
    if opened.mode == "CMYK" and (profile := opened.info.get("icc_profile")):
        # Without its profile, a printer's inks come out far too bright.
        with suppress(ImageCms.PyCMSError):
            screen = ImageCms.createProfile("sRGB")
            converted = ImageCms.profileToProfile(
                opened, BytesIO(profile), screen, outputMode="RGB"
            )
            return (converted or opened).convert("RGBA")
    return opened.convert("RGBA")


def _from_deep_grey(opened: Image.Image) -> Image.Image:
    """Of 16 bits. Pillow's own conversion makes white of everything above 255."""
    grey = opened.convert("I")
    grey.info.clear()
    picture = grey.point(lambda level: level / 257 + 0.5).convert("L").convert("RGBA")
    if (clear := opened.info.get("transparency")) is not None:
        alpha = ImageMath.lambda_eval(lambda of: (of["grey"] != clear) * 255, grey=grey)
        picture.putalpha(alpha.convert("L"))
    return picture


def _turn(opened: Image.Image) -> Image.Transpose | None:
    """What sets it upright. As in a browser, EXIF that cannot be read leaves it as it is."""
    with suppress(*_DAMAGE):
        return _TURNS.get(opened.getexif().get(ExifTags.Base.Orientation, 1))
    return None
