"""The logo and QR codes, as data URLs, so that showing a page fetches nothing."""

from base64 import b64encode
from functools import lru_cache
from io import BytesIO

import segno
from PIL import Image

from timetabling.publishing.paper.page import Picture

_PIXELS_A_MODULE = 8


def logo_picture(png: bytes | None, *, colour: bool) -> Picture | None:
    if png is None:
        return None
    with Image.open(BytesIO(png)) as image:
        return _picture(png, image) if colour else _encoded(image.convert("L"))


@lru_cache(maxsize=512)
def qr_picture(address: str) -> Picture:
    """The page's margin and the space beside the code are its quiet zone."""
    # Choosing among the eight masks takes most of the time, and any of them scans.
    rows = segno.make_qr(address, error="l", mask=2).matrix
    modules = bytes(0 if dark else 255 for row in rows for dark in row)
    image, side = Image.frombytes("L", (len(rows),) * 2, modules), len(rows) * _PIXELS_A_MODULE
    return _encoded(image.convert("1").resize((side, side), Image.Resampling.NEAREST))


def _encoded(image: Image.Image) -> Picture:
    image.save(written := BytesIO(), "PNG")
    return _picture(written.getvalue(), image)


def _picture(png: bytes, image: Image.Image) -> Picture:
    return Picture(f"data:image/png;base64,{b64encode(png).decode()}", *image.size)
