import logging

from django.apps import AppConfig


class SharingConfig(AppConfig):
    name = "timetabling.sharing"

    def ready(self) -> None:
        from timetabling.sharing.secrecy import hide_tokens

        for logger in ("django.request", "django.security.csrf", "gunicorn.error"):
            logging.getLogger(logger).addFilter(hide_tokens)
