"""Compares the strings in the source with the Portuguese catalogs.

`python -m tests.translations [PATH...]` prints the entries that those paths lack, ready to paste
into a .po file, and then every other problem.
"""

import ast
import re
import sys
from pathlib import Path
from typing import NamedTuple

import polib
from django.conf import settings
from django.utils.translation import templatize
from lxml import html

ROOT = Path(__file__).resolve().parent.parent
CATALOGS = ROOT / "timetabling" / "locale" / "pt_BR"
SOURCES = (ROOT / "timetabling", ROOT / "templates")

ARGUMENTS = {
    **dict.fromkeys(("_", "N_", "gettext", "gettext_noop"), ("text",)),
    "ngettext": ("text", "plural"),
    "pgettext": ("context", "text"),
    "npgettext": ("context", "text", "plural"),
}
LITERAL = r"""u?(?:'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*")"""
TEMPLATE_CALL = re.compile(rf"\b(?:_|n?p?gettext)\({LITERAL}(?:, {LITERAL})*")
TEMPLATE_CODE = re.compile(
    r"{% (blocktrans|comment|block(?= \w+_class)).*?{% end\1\w* %}|{%.*?%}|{{.*?}}|{#.*?#}",
    re.DOTALL,
)
SHOWN = "//text()[not(ancestor::style | ancestor::code | ancestor::kbd)]" + "".join(
    f" | //@{name}" for name in ("alt", "title", "placeholder", "aria-label", "data-confirm")
)
SAME_IN_EVERY_LANGUAGE = {
    *("Sineta", "PDF", "XML", "HOP", "JSON", "FET", "XHSTT", "min"),
    *("Debian", "Ubuntu", "macOS"),
}
PLACEHOLDER = re.compile(r"%\(\w+\)|%[sd]|{\w*(?:[:!][^}]*)?}")


class Message(NamedTuple):
    text: str
    plural: str = ""
    context: str = ""


def files_in(paths, *endings):
    for path in paths:
        found = sorted(path.rglob("*")) if path.is_dir() else [path]
        yield from (file for file in found if file.suffix in endings)


def marked_strings(paths):
    """Each marked message, with a file that uses it."""
    found = {}
    for file in files_in(paths, ".py", ".html", ".txt", ".svg"):
        code = file.read_text(encoding="utf-8")
        if file.suffix != ".py":
            code = "\n".join(f"{call})" for call in TEMPLATE_CALL.findall(templatize(code)))
        for node in ast.walk(ast.parse(code)):
            if isinstance(node, ast.Call) and (message := _message_of(node)):
                found[message] = file
    return found


def _message_of(call):
    name = getattr(call.func, "id", None) or getattr(call.func, "attr", "")
    names = ARGUMENTS.get(name.removesuffix("_lazy"), ())
    values = [getattr(argument, "value", None) for argument in call.args[: len(names)]]
    if values and all(isinstance(value, str) for value in values):
        return Message(**dict(zip(names, values, strict=True)))
    return None


def translations(catalogs):
    for file in sorted(catalogs.glob("*.po")):
        for entry in polib.pofile(str(file), encoding="utf-8").translated_entries():
            message = Message(entry.msgid, entry.msgid_plural, entry.msgctxt or "")
            yield file.name, message, tuple(entry.msgstr_plural.values()) or (entry.msgstr,)


def missing(paths=SOURCES, catalogs=CATALOGS):
    translated = {message for _, message, _ in translations(catalogs)}
    return [message for message in marked_strings(paths) if message not in translated]


def catalog_problems(paths=SOURCES, catalogs=CATALOGS):
    used, first = marked_strings(paths), {}
    for name, message, forms in translations(catalogs):
        if message not in used:
            yield f"{name}: no longer used: {message.text!r}"
        other_name, other_forms = first.setdefault((message.context, message.text), (name, forms))
        if forms != other_forms:
            yield f"{name}: {message.text!r} is {forms} here and {other_forms} in {other_name}"
        given = set(PLACEHOLDER.findall(message.text + message.plural))
        kept = [set(PLACEHOLDER.findall(form)) for form in forms]
        if set().union(*kept) != given:
            yield f"{name}: placeholders differ: {message.text!r}"
        if message.plural and len(forms) != 2:
            yield f"{name}: needs a singular and a plural: {message.text!r}"


def unmarked_text(paths=SOURCES):
    """Words that a template shows without passing them through translation."""
    for file in files_in(paths, ".html"):
        markup = TEMPLATE_CODE.sub(" ", file.read_text(encoding="utf-8"))
        for text in html.document_fromstring(f"<p></p>{markup}").xpath(SHOWN):
            if set(re.findall(r"[^\W\d_]{2,}", text)) - SAME_IN_EVERY_LANGUAGE:
                yield f"{file.name}: not marked for translation: {text.strip()!r}"


def main(arguments):
    settings.configure()
    paths = [Path(argument) for argument in arguments] or SOURCES
    for message in missing(paths):
        entry = polib.POEntry(msgid=message.text, msgctxt=message.context or None)
        if message.plural:
            entry.msgid_plural, entry.msgstr_plural = message.plural, {0: "", 1: ""}
        print(entry.__unicode__(wrapwidth=0))
    for problem in (*unmarked_text(paths), *catalog_problems()):
        print(f"# {problem}")


if __name__ == "__main__":
    main(sys.argv[1:])
