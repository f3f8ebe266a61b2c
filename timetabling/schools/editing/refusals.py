from django.utils.translation import gettext

from timetabling.schools.models import Change


class Refusal(Exception):
    """Nothing was changed. `str()` says why, in the language that was active."""


class InvalidEdit(Refusal):
    """The term would no longer make sense."""


class StaleEdit(Refusal):
    def __init__(self, change: Change) -> None:
        message = gettext("Not saved, because %(author)s changed this in the meantime: %(what)s")
        super().__init__(message % {"author": change.author_name, "what": change})
        self.change = change


class CannotUndo(Refusal):
    def __init__(self, message: str, change: Change | None = None) -> None:
        super().__init__(message)
        self.change = change  # the later one that is in the way, where that is known
