"""What a cell may hold: read, asked about or refused, and never dropped in silence."""

import datetime

import pytest

from solver.formats.spreadsheet import names
from solver.school import Ref
from tests.spreadsheet.sheets import HEADER, answered, contracts, read, said, shifts, xlsx


def classes_in(reading):
    return [line.removeprefix("Ana Artes ").removesuffix(" 2") for line in contracts(reading)]


@pytest.mark.parametrize(
    ("text", "classes"),
    [
        ("71, 72 e 73", "71|72|73"),
        ("71,72", "71|72"),
        ("71; 72 E 73.", "71|72|73"),
        ("7A, 7B, and 7C", "7A|7B|7C"),
        ("71 & 72", "71|72"),
        ("71\n72", "71|72"),
        ("71 72 73", "71|72|73"),
        ("71-72-73", "71|72|73"),
        ("71+72", "71+72"),
        ("71 + 72, 73", "71+72|73"),
        ("6º A, B e C", "6º A|6º B|6º C"),
        ("6º D e 6º E", "6º D|6º E"),
        ("6º E E 6º F", "6º E|6º F"),
        ("6A+B", "6A+6B"),
        ("71 a 73", "71|72|73"),
        ("101-103", "101|102|103"),
        ("7A to 7C", "7A|7B|7C"),
        ("6º A a C", "6º A|6º B|6º C"),
        ("71,0", "71"),
        *(
            (name, name)
            for name in ("7-1", "7/1", "7.1", "6º E", "6-A", "1ª série A", "EJA 2027-1")
        ),
    ],
)
def test_a_cell_of_classes(text, classes):
    assert classes_in(read(f'{HEADER}Ana;Artes;"{text}";2')) == classes.split("|")


@pytest.mark.parametrize(
    ("text", "answer", "classes"),
    [
        ("71/72", "each", ["71", "72"]),
        ("71/72", "joined", ["71+72"]),
        ("71/72", "one", ["71/72"]),
        ("7,1", "one", ["7,1"]),
        ("Azul e Verde", "each", ["Azul", "Verde"]),
        ("Redes e Sistemas 1", "one", ["Redes e Sistemas 1"]),
        *((date, "7-1", ["7-1"]) for date in ("07/jan", "7-Jan", "07/01/2027", "2027-01-07")),
        ("1,00E+01", "1E1", ["1E1"]),
    ],
)
def test_unclear_classes_are_asked_about(text, answer, classes):
    source = f"{HEADER}Ana;Artes;{text};2"
    (question,) = said(read(source).unanswered)
    assert question.startswith("Cell C2: ") and text in question
    assert classes_in(answered(source, answer)) == classes


@pytest.mark.parametrize("value", [datetime.datetime(2027, 1, 7), 71.72, 46028, "07/jan"])
@pytest.mark.parametrize("cell", ["C2", "B1"])
def test_a_class_that_the_spreadsheet_converted_is_asked_for(value, cell):
    listed = [["Professor", "Disciplina", "Turma", "Aulas"], ["Ana", "Artes", value, 2]]
    source = xlsx(
        {"Aulas": listed if cell == "C2" else [["Disciplina", value], ["Artes", "Ana (2)"]]}
    )
    (question,) = said(read(source).unanswered)
    assert question.startswith(f"Sheet Aulas, cell {cell}: The spreadsheet has turned this class")
    assert classes_in(answered(source, "7-1")) == ["7-1"]


@pytest.mark.parametrize("text", ["3", "03", "3,0", "3.00", " 3 ", "3 aulas", "3h", "3 h/a", "2+1"])
def test_a_number_of_lessons(text):
    assert contracts(read(f"{HEADER}Ana;Artes;71;{text}")) == ["Ana Artes 71 3"]


@pytest.mark.parametrize(
    ("source", "message"),
    [
        (HEADER + "Ana;Artes;71;3,5", 'Cell D2: "3,5" is not a whole number'),
        (HEADER + "Ana;Artes;71;três", 'Cell D2: "três" is not a whole number'),
        (HEADER + "Ana;Artes;71;n/a", 'Cell D2: "n/a" is not a whole number'),
        (HEADER + "Ana;Artes;71;-3", 'Cell D2: "-3" is not a whole number'),
        (HEADER + "Ana;Artes;71;1.000", 'Cell D2: "1.000" is not a whole number'),
        (HEADER + "Ana;Artes;71;120", "Cell D2: 120 lessons are too many for a week"),
        (HEADER + "Ana;Artes;71;", "Cell D2: The number of lessons is missing"),
        (HEADER + "Ana;;71;2", "Cell B2: The subject is missing"),
        (HEADER + "#REF!;Artes;71;2", "Cell A2: The cell holds the error #REF!"),
        (HEADER + "F\ufffdbio;Artes;71;2", "has lost a letter"),
        (HEADER + "Ana;Artes;71 a 85;2", 'Cell C2: It is not clear which classes "71 a 85"'),
        (HEADER + "A" * 201 + ";Artes;71;2", "is longer than 200 characters"),
        (HEADER + "A" * 5000 + ";Artes;71;2", "is too long for a contract"),
        (HEADER + "Ana;Artes;Todas;2", 'It is not clear which classes "Todas"'),
        (HEADER + "Ana;Artes;71 (2), 72 (3);4", "Cell D2: The lessons beside the classes do not"),
        (HEADER, "No contracts were found"),
        ("nome;idade\nAna;x", "No contracts were found"),
        ("Professor;Disciplina;Turma\nAna;Artes;71", 'no column for "Lessons a week"'),
        ("Professor;Disciplina;Aulas\nAna;Artes;2", 'no column for "Class"'),
        ("Professor;Disciplina;Turmas;Total\nAna;Artes;71 e 72;5", "Cell D2: A total of 5"),
        ("teacher,subject,class,lessons\nAna,Artes,71,3,5", 'Cell E2: "5" is beyond the last'),
        ("Disciplina;71;72\nArtes;Ana (2);Bia", 'Cell C2: "Bia" has no number of lessons'),
        ("Disciplina;71;72\nArtes;Ana (2);Bia (2,5)", 'Cell C2: "2,5" is not a whole number'),
        ("Disciplina;71;72;\nArtes;Ana (2);Bia (2);Caio (2)", 'Cell D2: "Caio (2)" is in a column'),
        ("Blocos;" + HEADER + "2+2;Ana;Artes;71;3", 'Cell A2: "2+2" is not a way to split 3'),
    ],
    ids=lambda value: value[-24:],
)
def test_what_cannot_be_read_is_refused_with_its_cell(source, message):
    reading = read(source)
    (error,) = said(reading.errors)
    assert message in error and reading.school is None and reading.tables


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ("Bia;Artes;72;0", "Cell D3: This row has no lessons"),
        ("Bia", 'Cell A3: "Bia" is not a contract'),
        ("Total;;;5", "Cell D3: The total says 5 lessons, but the rows above it hold 2."),
        ("Bia;Artes;72;2;licença", 'Column E ("licença") is left out'),
        ("Bia;Artes;71;1", "is a second contract of this subject and class (Cell A2)"),
        ("Ana;Artes;72;2\n;Música;72;2", 'Cell A4: This contract of "Música" has no teacher'),
        (";Música;72;2", "Cell A3: The empty cells of column A repeat the one above"),
        ("Ana;Música;Turma 71;2", 'Cell C3: "Turma 71" is read as "71"'),
    ],
)
def test_what_is_left_out_or_assumed_is_noted(rows, message):
    reading = read(f"{HEADER}Ana;Artes;71;2\n{rows}")
    (note,) = said(reading.notes)
    assert message in note and "Ana Artes 71 2" in contracts(reading)


@pytest.mark.parametrize("text", ["Ana e Bia", "Ana/Bia", "Ana + Bia", "Bia & Ana", "Ana and Bia"])
def test_two_teachers_in_a_cell_teach_together(text):
    assert contracts(read(f"{HEADER}{text};Artes;71;2")) == ["Ana+Bia Artes 71 2"]
    assert contracts(read(f"Disciplina;71\nArtes;{text} (2)")) == ["Ana+Bia Artes 71 2"]


def test_a_second_teacher_may_have_a_column_or_lessons_of_their_own():
    source = "Professor 1;Professor 2;Disciplina;Turma;Aulas\nAna;Bia;Artes;71;2\nAna;;Artes;72;2"
    assert contracts(read(source)) == ["Ana Artes 72 2", "Ana+Bia Artes 71 2"]
    source = "Disciplina;71\nArtes;Ana (2) / Bia (1)"
    assert contracts(read(source)) == ["Ana Artes 71 2", "Bia Artes 71 1"]


def test_a_surname_or_a_remark_is_not_a_second_teacher():
    source = HEADER + "Ana Costa e Silva;Artes;71;2"
    assert contracts(answered(source, "one")) == ["Ana Costa e Silva Artes 71 2"]
    source = HEADER + "Ana (seg/ter);Artes;71;2"
    assert contracts(answered(source, "one")) == ["Ana (seg/ter) Artes 71 2"]
    source = HEADER + "Lee, Ann;Art;7A;2\nKhan, Bo;Art;7B;2\nDay, Cy;Art;7C;2"
    assert contracts(read(source))[0] == "Day, Cy Art 7C 2"


def test_a_post_to_be_filled_is_a_vacancy_for_each_subject():
    school = read(HEADER + "A definir;Artes;71;2\nA definir;Música;71;2\nVagner;RH;71;1").school
    assert [(teacher.name, teacher.vacancy) for teacher in school.teachers] == [
        ("A definir (Artes)", True),
        ("A definir (Música)", True),
        ("Vagner", False),
    ]


def test_one_name_in_two_cases_keeps_the_better_spelling():
    rows = "FÁBIO;ARTES;6ºA;2\n fábio ;artes;6º B;2\nFa\u0301bio\u00a0;Artes;7a;2\nFÁBIO;RH;6° a;1"
    school = read(HEADER + rows).school
    assert [each.name for each in (*school.teachers, *school.subjects)] == ["Fábio", "Artes", "RH"]
    assert len(school.classes) == 3


@pytest.mark.parametrize(
    ("kind", "first", "second", "near"),
    [
        ("teacher", "Fábio", "Fabio", True),
        ("teacher", "Ana", "Anna", True),
        ("teacher", "Luís Souza", "Luis Sousa", True),
        ("teacher", "Beatriz", "Beatirz", True),
        ("teacher", "Ana de Lima", "Ana Lima", True),
        ("teacher", "Ana S.", "Ana Silva", True),
        ("teacher", "Prof. Ana", "Ana", True),
        ("subject", "Ed. Física", "Educação Física", True),
        ("subject", "Arte", "Artes", True),
        ("subject", "Matemática", "Matemátca", True),
        ("class", "1ª A", "1º A", True),
        ("teacher", "Paulo", "Paula", False),
        ("teacher", "Daniel", "Daniela", False),
        ("teacher", "Amélia", "Emília", False),
        ("teacher", "Lara", "Sara", False),
        ("teacher", "Ana S.", "Ana P.", False),
        ("teacher", "Mr Lee", "Mrs Lee", False),
        ("teacher", "Professor 1", "Professor 2", False),
        ("subject", "Física II", "Física III", False),
        ("subject", "Física", "Ed. Física", False),
        ("class", "1ª série A", "1º ano A", False),
        ("class", "1001", "1002", False),
        ("class", "6º A", "6º B", False),
    ],
)
def test_near_identical_names(kind, first, second, near):
    assert names.fold(first, kind) != names.fold(second, kind)
    assert list(names.near_pairs([first, second], kind)) == ([(first, second)] if near else [])


def test_near_identical_names_are_asked_about():
    source = xlsx({"Aulas": HEADER + "Fabio;Artes;71;2\nFábio;Artes;72;2"})
    assert said(read(source, answers={"stale": "first"}).unanswered) == [
        'Sheet Aulas, cell A3: "Fábio" is very like "Fabio" (Sheet Aulas, cell A2). '
        "Are they the same?"
    ]
    assert contracts(answered(source, "second")) == ["Fábio Artes 71 2", "Fábio Artes 72 2"]
    assert len(answered(source, "different").school.teachers) == 2
    assert answered(source, "no such option").unanswered


def test_a_repeated_contract_is_asked_about_and_a_copied_sheet_once():
    source = HEADER + "Ana;Artes;71;2\nANA;Artes;71;3"
    assert contracts(answered(source, "keep_last")) == ["Ana Artes 71 3"]
    assert len(contracts(answered(source, "keep_both"))) == 2
    rows = HEADER + "Ana;Artes;71 e 72;2"
    assert classes_in(answered(xlsx({"A": rows, "A (2)": rows}), "keep_first")) == ["71", "72"]


def test_one_class_name_in_two_shifts_is_asked_about():
    source = xlsx({"Manhã": HEADER + "Ana;Artes;6A;2", "Tarde": HEADER + "Bia;Música;6A;2"})
    assert shifts(answered(source, "both_shifts")) == {"6A": ["morning", "afternoon"]}
    apart = {"6A (Manhã)": ["morning"], "6A (Tarde)": ["afternoon"]}
    assert shifts(answered(source, "two_classes")) == apart


def test_unclear_blanks_are_asked_about():
    source = HEADER + "Ana;Artes;71;2\nBia;;72;2"
    assert contracts(answered(source, "above"))[1] == "Bia Artes 72 2"
    assert said(answered(source, "empty").errors) == ["Cell B3: The subject is missing."]
    assert contracts(answered(HEADER + "Ana;Reunião;;2", "meeting")) == ["Ana Reunião - 2"]
    assert contracts(read(HEADER + "Ana;Reunião;—;2")) == ["Ana Reunião - 2"]
    assert contracts(answered("Disciplina;71;72\nArtes;2;", "no_teacher")) == ["- Artes 71 2"]


def test_resources_and_blocks_have_columns():
    school = read("Recurso;Blocos;" + HEADER + "Quadra;(2 1);Ana;Jogos;71;3").school
    (contract,) = school.contracts
    assert [school.resource[key].name for key in contract.resources] == ["Quadra"]
    assert (contract.blocks, contract.blocks_required) == ((2, 1), False)


def test_the_week_holds_the_busiest_class_and_teacher():
    school = read(HEADER + "Ana;Regência;71;21\nBia;Artes;71 a 74;8").school
    assert [shift.periods for shift in school.week.shifts] == [7]  # Bia's 32 lessons
    limit = school.rules[-1]
    assert (limit.kind, limit.parameters) == ("daily_limit", {"limit": 5})
    (long,) = (contract for contract in school.contracts if contract.lessons == 21)
    assert limit.targets == (Ref("contract", long.key),)
    reading = read("Turno;" + HEADER + "M;Ana;Artes;71;26\nT;Ana;Artes;81;22")
    assert "assuming 5 days of 6 + 5 periods" in said([reading.week_note])[0]
