"""The workbook's words. It is written in one language and read in either, so both are here."""

import unicodedata
from functools import lru_cache
from typing import NamedTuple


class Words(NamedTuple):
    en: str
    pt: str

    def say(self, language: str) -> str:
        return self.pt if language.startswith("pt") else self.en

    def match(self, text: str) -> bool:
        return fold(text) in map(fold, self)


@lru_cache(maxsize=4096)
def fold(text: str) -> str:
    """Without what people type carelessly: case, accents and stray spaces."""
    letters = unicodedata.normalize("NFKD", text.replace("°", "º")).casefold()
    kept = (each for each in letters if unicodedata.category(each) not in ("Mn", "Cf"))
    return " ".join("".join(kept).split())


YES, NO = Words("yes", "sim"), Words("no", "não")
NONE, FEWEST = Words("none", "nenhum"), Words("fewest", "mínimo")
DAY, SHIFT = Words("Day", "Dia"), Words("Shift", "Turno")

WEEKDAYS = (
    Words("Monday", "Segunda-feira"),
    Words("Tuesday", "Terça-feira"),
    Words("Wednesday", "Quarta-feira"),
    Words("Thursday", "Quinta-feira"),
    Words("Friday", "Sexta-feira"),
    Words("Saturday", "Sábado"),
    Words("Sunday", "Domingo"),
)
SHIFTS = (Words("Morning", "Manhã"), Words("Afternoon", "Tarde"), Words("Evening", "Noite"))

TARGET_KINDS = {
    "teacher": Words("Teacher", "Professor"),
    "class": Words("Class", "Turma"),
    "group": Words("Group", "Grupo"),
    "subject": Words("Subject", "Disciplina"),
    "resource": Words("Resource", "Recurso"),
    "contract": Words("Contract", "Contrato"),
    "block": Words("Block", "Bloco"),
    "tag": Words("Tag", "Etiqueta"),
}

# The parameters of statements, and the values that they choose from. Others go by their keys.
_OPTIONS = {
    "length": Words("block size", "tamanho do bloco"),
    "position": Words("block number", "número do bloco"),
    "whose": Words("whose day", "dia de quem"),
    "or_none": Words("or none", "ou nenhuma"),
    "together": Words("together", "juntas"),
    "two_a_day": Words("at most two a day", "no máximo dois por dia"),
    "first": Words("first ones", "primeiros"),
    "same_day_only": Words("only on the same day", "só no mesmo dia"),
    "every": Words("for every", "para cada"),
    "one_longer_day": Words("one longer day", "um dia mais longo"),
    "per": Words("per", "por"),
    "circular": Words("across the weekend", "na virada da semana"),
    "day": Words("day", "dia"),
    "week": Words("week", "semana"),
    "teacher": Words("teacher", "professor"),
    "class": Words("class", "turma"),
}


def option(key: str) -> Words:
    return _OPTIONS.get(key, Words(key, key))


def weekday_spellings(weekday: int) -> list[str]:
    """Such as "Monday", "Mon", "Segunda-feira", "Segunda" and "Seg"."""
    names = WEEKDAYS[weekday]
    return [each for name in names for each in (name, name.partition("-")[0], name[:3])]
