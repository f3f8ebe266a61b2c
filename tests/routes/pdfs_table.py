"""The part of `table` for the logo and for the PDFs other than a class's or teacher's."""

from io import BytesIO

from django.core.files.uploadedfile import SimpleUploadedFile
from PIL import Image

from tests.routes.visits import get, post
from timetabling.accounts.models import Role


def _logo(w):
    Image.new("RGB", (3, 2), "teal").save(image := BytesIO(), "PNG")
    return {"file": SimpleUploadedFile("logo.png", image.getvalue())}


def _published(kind):
    return lambda w: {"kind": kind, "version": w.published}


PDF_VISITS = [
    get("school_logo", Role.ADMIN),
    post("school_logo", Role.ADMIN, _logo),
    get("print", Role.VIEWER, _published("school_by_teacher"), label="school"),
    get("print", Role.EDITOR, _published("workload"), label="workload"),
    get("print", Role.EDITOR, lambda w: {"kind": "rules"}, label="rules"),
    post("pdf-order", Role.EDITOR, _published("evaluation"), label="evaluation"),
]
