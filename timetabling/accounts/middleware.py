"""What a request gets when its sender is not signed in, or its form has expired."""

from collections.abc import Callable
from typing import Any
from urllib.parse import urlsplit

from django.contrib.auth.middleware import LoginRequiredMiddleware
from django.contrib.auth.views import redirect_to_login
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render


class SignInRequiredMiddleware(LoginRequiredMiddleware):
    """Every view needs a signed-in user unless it is marked `login_not_required`."""

    def handle_no_permission(self, request: HttpRequest, view_func: Callable[..., Any]) -> Any:
        # A redirect would swap the sign-in page into a fragment, over what was typed.
        if request.headers.get("HX-Request"):
            return HttpResponse(status=401)
        if request.method == "POST":
            # Signing in ends in a GET, so go back to the form's page and not to its action.
            return redirect_to_login(_referring_path(request))
        return super().handle_no_permission(request, view_func)


def _referring_path(request: HttpRequest) -> str:
    try:
        return urlsplit(request.headers.get("Referer", "")).path or "/"
    except ValueError:
        return "/"


def csrf_failure(request: HttpRequest, reason: str = "") -> HttpResponse:
    if request.headers.get("HX-Request") and not request.user.is_authenticated:
        return HttpResponse(status=401)
    return render(request, "403_csrf.html", status=403)
