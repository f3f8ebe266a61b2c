"""Words for the solver's keys, in English. The web passes Django's `gettext` as `translate`."""


def N_(message: str) -> str:
    """Mark a message for translation, which happens where it is shown."""
    return message
