"""The limit on every upload: in the browser, in the form, and before a huge body is read."""

from collections.abc import Callable
from typing import Any

from django import forms
from django.conf import settings
from django.core.exceptions import RequestDataTooBig
from django.core.files.uploadhandler import FileUploadHandler
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.formats import localize
from django.utils.functional import lazy
from django.utils.translation import gettext

from solver.errors import InputError
from timetabling.wording.input_errors import describe

MAX_UPLOAD_MB = 20
MAX_UPLOAD_BYTES = MAX_UPLOAD_MB * 2**20
# Up to here a body is read, so that its form can come back with what was typed.
_MOST_READ = 2 * MAX_UPLOAD_BYTES


class UploadField(forms.FileField):
    """With `js/uploads.js` on the page, an oversized file is not even sent."""

    def widget_attrs(self, widget: forms.Widget) -> dict[str, Any]:
        return {"data-most-bytes": MAX_UPLOAD_BYTES, "data-too-large": lazy(_too_large, str)()}

    def to_python(self, data: Any) -> Any:
        upload = super().to_python(data)
        if upload is not None and (upload.size or 0) > MAX_UPLOAD_BYTES:
            raise forms.ValidationError(_too_large(), "too_large")
        return upload


class DiscardExcess(FileUploadHandler):
    """Keeps just enough of an oversized file for its form to refuse it, so no disk fills up."""

    def receive_data_chunk(self, raw_data: bytes, start: int) -> bytes | None:
        return raw_data if start <= MAX_UPLOAD_BYTES else None

    def file_complete(self, file_size: int) -> None:
        return None


def refuse_oversized(
    get_response: Callable[[HttpRequest], HttpResponse],
) -> Callable[[HttpRequest], HttpResponse]:
    """Middleware that names the limit to a request that no form would get to see."""

    def middleware(request: HttpRequest) -> HttpResponse:
        if request.content_type == "multipart/form-data" and (cause := _excess(request)):
            return render(request, "413.html", {"cause": cause}, status=413)
        return get_response(request)

    return middleware


def _excess(request: HttpRequest) -> str:
    length = str(request.META.get("CONTENT_LENGTH", ""))
    if length.isdecimal() and int(length) > _MOST_READ:
        return _too_large()
    try:
        request.POST  # noqa: B018 (parsing raises)
    except RequestDataTooBig:
        message = gettext("The pasted text is larger than %(most)s MB. Send it as a file.")
        return message % {"most": localize(settings.DATA_UPLOAD_MAX_MEMORY_SIZE / 2**20)}
    return ""


def _too_large() -> str:
    return describe(InputError("file_too_large", values={"most": MAX_UPLOAD_MB}), gettext)
