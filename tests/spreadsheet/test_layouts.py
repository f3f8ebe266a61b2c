"""One small school, laid out in every way that a school might."""

import pytest

from tests.spreadsheet.sheets import HEADER, answered, contracts, read, said, shifts, xlsx

SCHOOL = ["Ana Artes 71 2", "Ana Artes 72 2", "Ana História 71 3", "Bia História 72 4"]
ROWS = "Ana;Artes;71;2\nAna;Artes;72;2\nAna;História;71;3\nBia;História;72;4\n"
CELLS = "Artes;Ana (2);Ana (2)\nHistória;Ana (3);Bia (4)\n"
OF_71, OF_72 = "Artes;Ana;2\nHistória;Ana;3\n", "Artes;Ana;2\nHistória;Bia;4\n"
BY_CLASS, BY_TEACHER = "Disciplina;Professor;Aulas\n", "Subject;Classes;Lessons\n"

LAYOUTS = {
    "a row a contract": HEADER + ROWS,
    "no header": ROWS,
    "unknown headers": "Quem;O quê;Onde;Quanto\n" + ROWS,
    "titles": "Escola Aurora;;;\nAno letivo:;2027\nEmitido em;03/02/2027\n;;;\n" + HEADER + ROWS,
    "totals": HEADER + ROWS.replace("Bia", "Total Ana;;;7\nBia") + "Subtotal;;;4\n;;;11\n",
    "a footer": HEADER + ROWS + "\nAssinatura da direção\nGerado por;Secretaria\n",
    "the header on each page": HEADER + ROWS.replace("Bia", HEADER + "Bia"),
    "margins": "\n\n" + "".join(f";;{line}\n\n" for line in (HEADER + ROWS).splitlines()),
    "other columns": "Nº;Matrícula;Professor;Disciplina;Turma;Aulas;Obs.\n"
    + "".join(f"{n};90{n};{line};ok\n" for n, line in enumerate(ROWS.splitlines(), 1)),
    "blank names": HEADER + "Ana;Artes;71 e 72;2\n;História;71;3\nBia;História;72;4",
    "blank names and subjects": HEADER
    + "Ana;Artes;71;2\n;;72;2\n;História;71;3\nBia;História;72;4",
    "blank names on the right": "Turmas;Aulas;Disciplina;Docente\n"
    "71, 72;2;Artes;Ana\n71;3;História;\n72;4;História;Bia",
    "blank classes": "Turma;Disciplina;Professor;Aulas\n71;Artes;Ana;2\n;História;Ana;3\n"
    "72;Artes;Ana;2\n;História;Bia;4",
    "ditto marks": HEADER + "Ana;Artes;71;2\nidem;〃;72;2\nidem;História;71;3\nBia;idem;72;4",
    "names on their own rows": HEADER
    + "Ana\n;Artes;71 e 72;2\n;História;71;3\nBia\n;História;72;4",
    "merged names": xlsx(
        {"Aulas": HEADER + "Ana;Artes;71;2\n;;72\n;História;71;3\nBia;História;72;4"},
        ["A2:A4", "B2:B3", "D2:D3"],
    ),
    "lessons each and in all": "Docente;Disciplina;Turmas;Aulas por turma;Total\n"
    "Ana;Artes;71 e 72;2;4\nAna;História;71;3;3\nBia;História;72;4;4",
    "lessons in all": "Docente;Disciplina;Turmas;Total de aulas\n"
    "Ana;Artes;71 e 72;4\nAna;História;71;3\nBia;História;72;4",
    "lessons beside classes": "Teacher;Subject;Classes\nAna;Artes;71 (2), 72 (2)\n"
    "Ana;História;71 (3)\nBia;História;72 (4)",
    "a column for each class taught": "Professor;Disciplina;Turma 1;Turma 2;Aulas\n"
    "Ana;Artes;71;72;2\nAna;História;71;;3\nBia;História;72;;4",
    "a header in two rows": xlsx(
        {"A": "Professor;Disciplina;Turma;Carga\n;;;horária\n" + ROWS}, ["A1:A2", "B1:B2", "C1:C2"]
    ),
    "groups above the header": "Quem;;Onde;\n" + HEADER + ROWS,
    "subjects by classes": "Disciplina;71;72\n" + CELLS,
    "an empty corner": "Grade 2027\n;71;72\n" + CELLS,
    "both in the corner": "Disciplina / Turma;71;72\n" + CELLS,
    "the classes' label in the corner": "Turmas;71;72\n" + CELLS,
    "a matrix with totals": "Subject;71;72;Total\nArtes;Ana (2);Ana (2);4\n"
    "História;Ana (3);Bia (4);7\nTotal;5;6;11",
    "a matrix with holes": "Disciplina;71;72;73\nArtes;Ana (2);Ana (2);-\nHistória;Ana (3);;\n"
    ";;Bia (4);",
    "classes by subjects": "Turma;Artes;História\n71;Ana (2);Ana (3)\n72;Ana (2);Bia (4)",
    "transposed without a corner": ";Artes;História\n71;Ana - 2;Ana - 3\n72;Ana - 2;Bia - 4",
    "teachers by classes": "Professor;71;72\nAna;Artes (2), História (3);Artes (2)\n"
    "Bia;;História (4)",
    "classes by teachers": "Turma;Ana;Bia\n71;Artes (2) / História (3);\n72;Artes (2);História (4)",
    "teachers by subjects": "Teacher;Artes;História\nAna;71, 72 (2);71 (3)\nBia;;72 (4)",
    "numbers under classes": "Professor;Disciplina;71;72;Total\nAna;Artes;2;2;4\n;História;3;0;3\n"
    "Bia;História;;4;4",
    "ticks under classes": "Professor;Disciplina;Aulas;71;72\nAna;Artes;2;x;X\nAna;História;3;x;\n"
    "Bia;História;4;;x",
    "names under classes": "Disciplina;Aulas;71;72\nArtes;2;Ana;Ana\nHistória;3;Ana;Bia (4)",
    "a name and a number under each class": xlsx(
        {"A": "Disciplina;71;;72\n;Prof.;CH;Prof.;CH\nArtes;Ana;2;Ana;2\nHistória;Ana;3;Bia;4"},
        ["A1:A2", "B1:C1", "D1:E1"],
    ),
    "the same, as text": "Disciplina;71;;72;\n;Professor;Aulas;Professor;Aulas\n"
    "Artes;Ana;2;Ana;2\nHistória;Ana;3;Bia;4",
    "the same, with the corner below": ";71;;72;\nDisciplina;Professor;Aulas;Professor;Aulas\n"
    "Artes;Ana;2;Ana;2\nHistória;Ana;3;Bia;4",
    "a label over the classes": xlsx(
        {"A": "Disciplina;Turmas\n;71;72\n" + CELLS}, ["A1:A2", "B1:C1"]
    ),
    "a label over the numbers": "Professor;Disciplina;Aulas;\n;;71;72\nAna;Artes;2;2\n"
    "Ana;História;3;\nBia;História;;4",
    "a sheet a class": xlsx({"71": BY_CLASS + OF_71, "Turma 72": BY_CLASS + OF_72}),
    "a sheet a teacher": xlsx(
        {
            "Ana": BY_TEACHER + "Artes;71 and 72;2\nHistória;71;3",
            "Sheet2": "Teacher:;Bia\n" + BY_TEACHER + "História;72;4",
        }
    ),
    "a sheet a subject": xlsx(
        {
            "Artes": "Professor;Turma;Aulas\nAna;71 e 72;2",
            "História": "Professor;Turma;Aulas\nAna;71;3\nBia;72;4",
        }
    ),
    "a table a class": f"Turma 71\n{BY_CLASS}{OF_71}Total;;5\n\nTurma: 72\n{BY_CLASS}{OF_72}",
    "bare titles": f"71\n{BY_CLASS}{OF_71}\n72\n{BY_CLASS}{OF_72}",
    "headings within a table": f"{BY_CLASS}Turma 71\n{OF_71}Turma 72\n{OF_72}",
    "bare headings within a table": f"{BY_CLASS}71\n{OF_71}72\n{OF_72}",
    "teachers as headings": BY_TEACHER + "Ana\nArtes;71, 72;2\nHistória;71;3\nBia\nHistória;72;4",
    "a header sorted among the rows": ROWS.replace("\n", "\n" + HEADER, 1),
    "a remark that names a shift": HEADER + "Obs.: reunião à noite\n" + ROWS,
    "a matrix under another": "Disciplina;71\nArtes;Ana (2)\nHistória;Ana (3)\n\n"
    "Disciplina;72;Obs.\nArtes;Ana (2);nova\nHistória;Bia (4)",
    "a total that counts everything": HEADER + ROWS + "Total;2;2;11",
    "how many classes": "Professor;Disciplina;Turmas;Nº de turmas;Aulas por turma;Aulas semanais\n"
    "Ana;Artes;Turmas 71 e 72;2;2;4\nAna;História;71;1;3;3\nBia;História;72;1;4;4",
    "lessons beside classes, and their sum": HEADER + "Ana;Artes;71 (2), 72 (2);4\n"
    "Ana;História;71;3\nBia;História;72;4",
    "an area above the subjects": "Matriz;71;72\nHumanas\n" + CELLS,
    "blank names and subjects on the right": "Turma;Disciplina;Professor;Aulas\n"
    "71;Artes;Ana;2\n72;;;2\n71;História;;3\n72;História;Bia;4",
    "the subjects' label in the corner": "Disciplina;Artes;História\n"
    "Ana;71, 72 (2);71 (3)\nBia;;72 (4)",
    "other sheets": xlsx(
        {
            "Leia-me": "Preencha a aba ao lado",
            "Aulas": HEADER + ROWS,
            "Resumo": "Professor;Aulas\nAna;7\nBia;4",
            "Vazia": "",
        }
    ),
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_every_layout_gives_the_same_school(layout):
    reading = read(LAYOUTS[layout])
    assert contracts(reading) == SCHOOL
    assert reading.school == read(HEADER + ROWS).school
    assert all(said(reading.notes))


@pytest.mark.parametrize(
    "header",
    [
        "TEACHER;subject;Class;Lessons per week",
        "Teacher name;Course;Form;Periods/week",
        "Instructor;Subject;Section;Weekly hours",
        "Staff;Subject;Group;No. of lessons",
        "Professor(a) ;Componente Curricular;TURMA;Nº de aulas",
        "Nome do docente;Matéria;Série/Turma;C.H.",
        "Prof.;Disciplina(s);Turma(s);Carga horária semanal",
        "Nome;Componente;Ano;Qtde. aulas",
        "Profª;Unidade curricular;Classe;Aulas/semana",
        "Professor:;Disciplina:;Turma:;Períodos:",
        "Regente;Disciplina;Turma;H/A",
    ],
)
def test_headers_have_many_names(header):
    reading = read(f"{header}\n{ROWS}")
    assert (contracts(reading), said(reading.notes)) == (SCHOOL, [])


@pytest.mark.parametrize(
    "form",
    [
        "{}({})",
        "{} ( {} )",
        "{} ({} aulas)",
        "{} ({},0)",
        "{} [{}]",
        "{} - {}",
        "{} – {}h",
        "{}: {}",
        "{} {}",
        "{}/{}",
        "{} x{}",
        '"{}\n{}"',
        "{1} - {0}",
        "({1}) {0}",
    ],
)
def test_a_name_and_its_lessons_have_many_forms(form):
    ana, more, bia = form.format("Ana", 2), form.format("Ana", 3), form.format("Bia", 4)
    assert contracts(read(f"Disciplina;71;72\nArtes;{ana};{ana}\nHistória;{more};{bia}")) == SCHOOL


@pytest.mark.parametrize(
    "source",
    [
        "Turno;" + HEADER + "Tarde;Ana;Artes;71;2\nNOTURNO;Ana;Artes;81;2",
        "Período;" + HEADER + "V;Ana;Artes;71;2\nN;Ana;Artes;81;2",
        HEADER + "Turno da tarde\nAna;Artes;71;2\nNoite\nAna;Artes;81;2",
        "Turno;Disciplina;71;81\nTarde;Artes;Ana (2);\nNoite;Artes;;Ana (2)",
        ";Afternoon;Evening\nSubject;71;81\nArtes;Ana (2);Ana (2)",
        "Tarde\nDisciplina;71\nArtes;Ana (2)\n\nNoite\nDisciplina;81\nArtes;Ana (2)",
        xlsx(
            {"Noite": HEADER + "Ana;Artes;81;2", "Vespertino 2027": "Disciplina;71\nArtes;Ana (2)"}
        ),
        xlsx({"71 - Tarde": BY_CLASS + "Artes;Ana;2", "Turma 81 Noite": BY_CLASS + "Artes;Ana;2"}),
    ],
    ids=range(8),
)
def test_a_shift_comes_from_a_column_a_heading_or_a_sheet(source):
    reading = read(source)
    assert contracts(reading) == ["Ana Artes 71 2", "Ana Artes 81 2"]
    assert shifts(reading) == {"71": ["afternoon"], "81": ["evening"]}


def test_a_class_may_name_its_shift():
    reading = read("Disciplina;71 (Manhã);81 Tarde\nArtes;Ana (2);Vaga 1 - 2")
    assert shifts(reading) == {"71 (Manhã)": ["morning"], "81 Tarde": ["afternoon"]}
    assert contracts(reading)[1] == "Vaga 1 Artes 81 Tarde 2"


def test_a_class_may_attend_all_day_or_a_shift_of_the_schools_own():
    reading = read("Turno;" + HEADER + "Integral;Ana;Artes;71;2\nEJA;Ana;Artes;81;2")
    assert shifts(reading) == {"71": ["morning", "afternoon"], "81": ["EJA"]}


@pytest.mark.parametrize(
    "source",
    [
        "Professor;Disciplina;Série;Turma;Aulas\nAna;Artes;6º ano;A e B;2\nAna;Artes;7º ano;A;3",
        xlsx({"A": ";6º ano;;7º ano\nDisciplina;A;B;A\nArtes;Ana (2);Ana (2);Ana (3)"}, ["B1:C1"]),
        xlsx({"6º ano": HEADER + "Ana;Artes;A e B;2", "7º ano": HEADER + "Ana;Artes;A;3"}),
    ],
    ids=["columns", "headers", "sheets"],
)
def test_a_letter_takes_its_grade(source):
    expected = ["Ana Artes 6º ano A 2", "Ana Artes 6º ano B 2", "Ana Artes 7º ano A 3"]
    assert contracts(read(source)) == expected


def test_classes_may_have_names_without_numbers():
    reading = read("Disciplina;Azul;Verde\nArtes;Ana (2);Bia (3)")
    assert contracts(reading) == ["Ana Artes Azul 2", "Bia Artes Verde 3"]


def test_names_that_hold_a_headers_word_are_still_names():
    rows = "Qualidade Total;Teacher A;Class A;2\nLab;Staff;Class B;3"
    assert contracts(read("Subject;Teacher;Class;Lessons\n" + rows)) == [
        "Staff Lab Class B 3",
        "Teacher A Qualidade Total Class A 2",
    ]
    reading = read("Disciplina;Turma A;Turma B\nQualidade Total;Ana (2);Bia (2)")
    assert contracts(reading) == ["Ana Qualidade Total Turma A 2", "Bia Qualidade Total Turma B 2"]


def test_numbered_names_are_not_headers():
    reading = read(HEADER + "Prof 1;Disciplina 1;Turma 1;2\nProf 2;Disciplina 2;Turma 2;3")
    assert contracts(reading)[1] == "Prof 2 Disciplina 2 Turma 2 3"


def test_a_cell_merged_across_classes_is_asked_about():
    source = xlsx({"A": "Disciplina;71;72\nArtes;Ana (2)\nHistória;Ana (3);Bia (4)"}, ["B2:C2"])
    assert contracts(answered(source, "each")) == SCHOOL
    assert contracts(answered(source, "joined"))[0] == "Ana Artes 71+72 2"


def test_a_wrong_mapping_can_be_corrected():
    source = "Disciplina;Professor;Turma;Aulas;Lessons\n" + ROWS.replace("\n", ";9\n")
    wrong = read(source)
    assert said(wrong.errors) == [
        'Cell E1: This column and column D both hold "Lessons a week". '
        "Only one of them can be read."
    ]
    first, second, _, _, last = wrong.tables[0].columns
    assert (first.letter, first.header, first.samples) == ("A", "Disciplina", ("Ana", "Bia"))
    corrections = {first.id: "teacher", second.id: "subject", last.id: "ignore"}
    assert contracts(read(source, corrections)) == SCHOOL


def test_a_table_can_be_left_out_or_read_from_its_first_row():
    source = xlsx({"2027": ROWS, "2026": HEADER + "Caio;Artes;91;2"})
    first, second = read(source).tables
    assert (first.mode, second.mode) == ("headless", "read")
    assert contracts(read(source, {second.id: "skip"})) == SCHOOL
    assert read(source, {second.id: "headless"}).tables[1].columns[0].samples[0] == "Professor"
