from io import BytesIO

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse
from PIL import Image

from timetabling.publishing.logo import logo_of, set_logo


def image(kind="PNG", mode="RGB", size=(40, 20), colour=0, **options):
    Image.new(mode, size, colour).save(written := BytesIO(), kind, **options)
    return written.getvalue()


@pytest.fixture
def send(school, school_admin, client_of):
    client, url = client_of(school_admin), reverse("school_logo", args=[school.pk])

    def post(content=None, **fields):
        files = {} if content is None else {"file": SimpleUploadedFile("logo.png", content)}
        return client.post(url, files | fields, follow=True)

    return post


def kept(school):
    return Image.open(BytesIO(logo_of(school)))


@pytest.mark.parametrize(
    ("kind", "mode"), [("JPEG", "CMYK"), ("GIF", "P"), ("WEBP", "RGBA"), ("BMP", "1")]
)
def test_only_the_pixels_are_kept_as_a_small_png(send, school, kind, mode):
    assert "data:image/png" in send(image(kind, mode, (1200, 300)) + b"appended words").text
    assert (kept(school).format, kept(school).size) == ("PNG", (600, 150))
    assert b"appended" not in logo_of(school)


def test_a_photo_is_upright_and_transparency_is_white_and_deep_grey_stays_grey(school):
    exif = Image.Exif()
    exif[0x0112] = 6
    set_logo(school, image("JPEG", exif=exif))
    assert kept(school).size == (20, 40) and not kept(school).getexif()
    set_logo(school, image(mode="RGBA"))
    assert kept(school).getpixel((0, 0)) == (255, 255, 255)
    set_logo(school, image(mode="I;16", colour=0x8000))
    assert kept(school).getpixel((0, 0)) == (128, 128, 128)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (lambda: b'<svg xmlns="http://www.w3.org/2000/svg"/>', "not a PNG"),
        (lambda: image("TIFF"), "not a PNG"),
        (lambda: image(size=(400, 400))[:200], "damaged"),
        (lambda: image(mode="1", size=(6000, 5000)), "25 megapixels"),
        (lambda: b"", "empty"),
    ],
)
def test_a_bad_file_is_refused_with_its_cause_and_the_logo_stays(send, school, content, cause):
    set_logo(school, image())
    before = logo_of(school)
    assert cause in send(content()).text and logo_of(school) == before


def test_a_logo_can_be_removed(send, school, other_school):
    for each in (school, other_school):
        set_logo(each, image())
    send(remove="1")
    assert logo_of(school) is None and logo_of(other_school)
