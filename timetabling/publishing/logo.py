"""A school's logo. Only its pixels are kept, so nothing else in an upload is ever served."""

from io import BytesIO

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils.translation import gettext
from PIL import Image, ImageOps

from timetabling.accounts.models import School
from timetabling.publishing.models import Logo

_FORMATS = ("PNG", "JPEG", "GIF", "WEBP", "BMP")
MOST_MEGAPIXELS = 25
_LONGEST_SIDE = 600


def logo_of(school: School) -> bytes | None:
    content = Logo.objects.filter(school=school).values_list("content", flat=True).first()
    return bytes(content) if content else None


def set_logo(school: School, data: bytes) -> None:
    """Raises ValidationError, and keeps the old logo, unless the data is an image."""
    content = _as_png(data)
    with transaction.atomic():
        School.objects.select_for_update().get(pk=school.pk)
        # A new row, so that its id tells one logo from the next without reading either.
        Logo.objects.filter(school=school).delete()
        Logo.objects.create(school=school, content=content)


def _as_png(data: bytes) -> bytes:
    too_large = ValidationError(
        gettext("The image has more than %(most)d megapixels. Send a smaller one.")
        % {"most": MOST_MEGAPIXELS}
    )
    try:
        with Image.open(BytesIO(data), formats=_FORMATS) as opened:
            if opened.width * opened.height > MOST_MEGAPIXELS * 10**6:
                raise too_large
            opened.verify()
        with Image.open(BytesIO(data), formats=_FORMATS) as opened:
            image = ImageOps.exif_transpose(opened)
            if image.mode.startswith("I;16"):  # converting would clip it to white
                image = image.convert("I").point(lambda value: value * (1 / 256))
            image = image.convert("RGBA")
    except Image.DecompressionBombError:
        raise too_large from None
    except (OSError, ValueError, SyntaxError, EOFError):
        raise ValidationError(
            gettext("This file is damaged, or is not a PNG, JPEG, GIF, WebP or BMP image.")
        ) from None
    image.thumbnail((_LONGEST_SIDE, _LONGEST_SIDE))
    on_paper, written = Image.new("RGB", image.size, "white"), BytesIO()
    on_paper.paste(image, mask=image)
    on_paper.save(written, "PNG")
    return written.getvalue()
