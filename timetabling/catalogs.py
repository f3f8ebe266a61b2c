"""Merges the areas' .po files into the .mo files that Django reads, without gettext."""

import hashlib
from collections.abc import Callable
from pathlib import Path

import polib

from timetabling.folders import PACKAGE, write_once

SOURCES = PACKAGE / "locale"
HEADER = {
    "Content-Type": "text/plain; charset=UTF-8",
    # Brazilian usage is "0 aulas", though gettext's table has it singular.
    "Plural-Forms": "nplurals=2; plural=(n != 1);",
}


def compiled_catalogs(cache: Path, sources: Path = SOURCES) -> Path:
    """A folder for LOCALE_PATHS. It is named after its sources, so it cannot go stale."""
    digest = hashlib.sha256(repr(HEADER).encode())
    for source in sorted(sources.glob("*/*.po")):
        digest.update(source.read_bytes())
    folder = cache / digest.hexdigest()[:16]
    for language in {source.parent for source in sources.glob("*/*.po")}:
        target = folder / language.name / "LC_MESSAGES" / "django.mo"
        if not target.exists():
            write_once(target, _merge(language).to_binary())
    return folder


def translator(language: str) -> Callable[[str], str]:
    """For the command line, which does not load Django."""
    folders = sorted(SOURCES.glob(f"{language}*"))
    entries = (entry for folder in folders for entry in _merge(folder))
    known = {entry.msgid: entry.msgstr for entry in entries if entry.msgstr and not entry.msgctxt}
    return lambda message: known.get(message, message)


def _merge(language: Path) -> polib.POFile:
    entries = {
        (entry.msgctxt, entry.msgid): entry
        for source in sorted(language.glob("*.po"))
        for entry in polib.pofile(str(source), encoding="utf-8").translated_entries()
    }
    merged = polib.POFile()
    merged.metadata = HEADER
    merged.extend(entries.values())
    return merged
