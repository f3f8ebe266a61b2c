"""The subjects that most Brazilian schools teach, and the other names that they go by."""

from typing import NamedTuple

from django.utils.translation import get_language

from timetabling.entry.roster.text import fold


class Naming(NamedTuple):
    name: str
    short_name: str


class UsualSubject(NamedTuple):
    portuguese: Naming
    english: Naming
    other_names: tuple[str, ...] = ()

    @property
    def naming(self) -> Naming:
        return self.portuguese if (get_language() or "").startswith("pt") else self.english


USUAL_SUBJECTS = (
    UsualSubject(Naming("Língua Portuguesa", "Port"), Naming("Portuguese", "Port"), ("Português",)),
    UsualSubject(Naming("Matemática", "Mat"), Naming("Mathematics", "Math"), ("Maths",)),
    UsualSubject(Naming("Ciências", "Ciên"), Naming("Science", "Sci")),
    UsualSubject(Naming("História", "Hist"), Naming("History", "Hist")),
    UsualSubject(Naming("Geografia", "Geo"), Naming("Geography", "Geo")),
    UsualSubject(Naming("Arte", "Arte"), Naming("Art", "Art"), ("Artes",)),
    UsualSubject(
        Naming("Educação Física", "EdF"), Naming("Physical Education", "PE"), ("Ed. Física",)
    ),
    UsualSubject(Naming("Língua Inglesa", "Ing"), Naming("English", "Eng"), ("Inglês",)),
    UsualSubject(Naming("Língua Espanhola", "Esp"), Naming("Spanish", "Spa"), ("Espanhol",)),
    UsualSubject(
        Naming("Ensino Religioso", "Rel"), Naming("Religious Education", "RE"), ("Religião",)
    ),
    UsualSubject(Naming("Biologia", "Bio"), Naming("Biology", "Bio")),
    UsualSubject(Naming("Física", "Fís"), Naming("Physics", "Phys")),
    UsualSubject(Naming("Química", "Quím"), Naming("Chemistry", "Chem")),
    UsualSubject(Naming("Filosofia", "Fil"), Naming("Philosophy", "Phil")),
    UsualSubject(Naming("Sociologia", "Soc"), Naming("Sociology", "Soc")),
    UsualSubject(Naming("Literatura", "Lit"), Naming("Literature", "Lit")),
    UsualSubject(Naming("Redação", "Red"), Naming("Writing", "Writ")),
    UsualSubject(Naming("Projeto de Vida", "PV"), Naming("Life Project", "LP")),
    UsualSubject(Naming("Informática", "Info"), Naming("Computing", "Comp")),
)

_BY_NAME = {
    fold(name): subject
    for subject in USUAL_SUBJECTS
    for name in (subject.portuguese.name, subject.english.name, *subject.other_names)
}


def usual_subject(name: str) -> UsualSubject | None:
    return _BY_NAME.get(fold(name))


def subject_identity(name: str) -> str:
    """The same for "Português" and "Língua Portuguesa"."""
    usual = usual_subject(name)
    return fold(usual.portuguese.name if usual else name)
