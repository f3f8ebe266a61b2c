"""/healthz, for monitors and container health checks. It tells nothing about any school."""

from dataclasses import asdict

from django.contrib.auth.decorators import login_not_required
from django.http import HttpRequest, JsonResponse
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from timetabling.solving.health import check


@login_not_required
@require_safe
@never_cache
def healthz(request: HttpRequest) -> JsonResponse:
    health = check()
    return JsonResponse({"ok": health.ok, **asdict(health)}, status=200 if health.ok else 503)
