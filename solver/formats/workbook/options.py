"""A statement's flags and choices in one cell, such as "together: yes; per: week"."""

import re

from solver.errors import InputError
from solver.formats.workbook import fields, words
from solver.formats.workbook.context import Context
from solver.rules.statements import STATEMENTS, Field
from solver.school import Parameter, Rule

_IN_OWN_COLUMNS = ("limit", "slots")


def write_options(rule: Rule, context: Context) -> str:
    return "; ".join(
        f"{words.option(option.name).say(context.language)}: {_cell(option).write(value, context)}"
        for option in _options(rule.kind)
        if (value := rule.parameters.get(option.name)) is not None
    )


def read_options(kind: str, text: str, context: Context) -> dict[str, Parameter]:
    """A flag's name alone turns it on."""
    found: dict[str, Parameter] = {}
    for part in filter(str.strip, re.split(r"[;\n]", text)):
        name, _, raw = part.partition(":")
        option = next((o for o in _options(kind) if words.option(o.name).match(name)), None)
        if option is None:
            choices = offered(kind, context.language) or words.NONE.say(context.language)
            raise InputError("workbook_bad_choice", values={"found": name, "choices": choices})
        implied = words.YES.en if option.type == "flag" else ""
        value = _cell(option).read(raw.strip() or implied, context)
        found[option.name] = int(value) if option.type == "flag" else value
    return found


def offered(kind: str, language: str) -> str:
    def shown(option: Field) -> str:
        values = [each.say(language) for each in _cell(option).choices] or ["1", "2", "…"]
        return f"{words.option(option.name).say(language)}: {' / '.join(values)}"

    return "; ".join(map(shown, _options(kind)))


def _options(kind: str) -> list[Field]:
    declared = STATEMENTS[kind].fields if kind in STATEMENTS else ()
    return [each for each in declared if each.name not in _IN_OWN_COLUMNS]


def _cell(option: Field) -> fields.Field:
    if option.type == "choice":
        return fields.choice({each: words.option(each) for each in option.choices})
    return fields.FLAG if option.type == "flag" else fields.number(option.low, option.high)
