"""Whether PDFs can be made. Only their worker can tell, so it leaves word for the pages."""

from django.core.cache import cache

_KEY = "pango-missing"


def report_pango(*, missing: bool) -> None:
    cache.set(_KEY, missing, timeout=None)


def pango_is_missing() -> bool:
    """False until a worker says otherwise, so that a PDF can be asked for while none is up."""
    return bool(cache.get(_KEY))
