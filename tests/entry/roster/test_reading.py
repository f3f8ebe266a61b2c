import pytest
from django.utils import translation

from timetabling.entry.roster.class_names import read_classes
from timetabling.entry.roster.short_names import subject_short_names, teacher_short_names
from timetabling.entry.roster.subject_list import read_subjects
from timetabling.entry.roster.teacher_list import NewTeacher, read_teachers


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("6º A-D", {"6º ano": ["6º A", "6º B", "6º C", "6º D"]}),
        ("71, 72, 81", {"7º ano": ["71", "72"], "8º ano": ["81"]}),
        ("101-103", {"1º ano": ["101", "102", "103"]}),
        ("1º ano A a C", {"1º ano": ["1º ano A", "1º ano B", "1º ano C"]}),
        ("6A, 6B\r\n7A – 7B", {"6º ano": ["6A", "6B"], "7º ano": ["7A", "7B"]}),
        ("6º A, B e C", {"6º ano": ["6º A", "6º B", "6º C"]}),
        (
            "6º ao 7º ano A-B",
            {"6º ano": ["6º ano A", "6º ano B"], "7º ano": ["7º ano A", "7º ano B"]},
        ),
        ("1º A; 1ª A", {"1º ano": ["1º A"], "1ª": ["1ª A"]}),
        ("1ª série: 101-102", {"1ª série": ["101", "102"]}),
        ("EJA: A-B", {"EJA": ["EJA A", "EJA B"]}),
        ("6-1, 6-2", {"6º ano": ["6-1", "6-2"]}),
        ("Turma 71 a 72", {"7º ano": ["Turma 71", "Turma 72"]}),
        ("Jardim I, Berçário", {"Jardim I": ["Jardim I"], "Berçário": ["Berçário"]}),
        ("9º B (tarde)", {"9º ano": ["9º B (tarde)"]}),
    ],
)
def test_classes_are_read_as_coordinators_write_them(text, expected):
    with translation.override("pt-br"):
        found = read_classes(text)
    assert not found.problems
    assert found.classes == [(name, grade) for grade, names in expected.items() for name in names]


def test_known_classes_are_reported_and_known_grades_reused():
    found = read_classes("6º A-B", ["6A"], ["6º Ano"])
    assert found.classes == [("6º B", "6º Ano")]
    assert "6º A is already listed" in str(found.notes[0])


@pytest.mark.parametrize(
    ("line", "cause"),
    [("6º D-A", "backwards"), ("101-304", "204 classes"), ("7º ano:", "colon"), ("x" * 201, "200")],
)
def test_a_bad_line_of_classes_is_named(line, cause):
    (problem,) = read_classes(f"5A\n\n{line}").problems
    assert problem.line == 3
    assert cause in problem.text


ANA = NewTeacher("Ana Silva", "ana@example.org", ("Matemática", "Física"), 20)


@pytest.mark.parametrize(
    "text",
    [
        "Ana Silva\tana@example.org\tMatemática, Física\t20",
        "\ufeff1\t20,0\tAna\u00a0Silva \tmatematica / FIS\tANA@example.org\t\r\n\t\t\r\n",
        'Ana Silva,ana@example.org,"Matemática, Física",20 aulas',
        "Ana Silva, ana@example.org, Matemática, Física, 20",
        "3. Ana Silva <ana@example.org>;Matemática e Física;20h",
        "Ana Silva - Matemática - Física - 20;ana@example.org",
        'Ana Silva\t"Matemática\nFísica"\t20\tana@example.org',
        "Ana Silva\tMatemática\t20\nana silva\tFísica\tana@example.org",
        "Docentes 2027\nCH;Telefone;Disciplina(s);Professor(a);E-mail\n"
        "20;5555;Matemática, Física;Ana Silva;ana@example.org",
        "Nome\tSobrenome\tE-mail\tAulas\tDisciplinas\nAna\tSilva\tana@example.org\t20\tMat; Fis",
    ],
)
def test_a_teacher_reads_the_same_however_the_list_was_made(text):
    found = read_teachers(text, [], [("Matemática", "Mat"), ("Física", "Fís")])
    assert (found.teachers, found.problems) == ([ANA], [])


def test_whatever_is_left_out_of_a_teacher_list_is_reported():
    found = read_teachers("Lista\nNome\tCPF\tAulas\nAna\t1\t2\nBia\t2\t3\nBia\t2\t", ["ANA"])
    assert [teacher.name for teacher in found.teachers] == ["Bia"]
    assert [note.line for note in found.notes] == [1, 2, 2, 3, 5]
    assert "“CPF” is left out" in found.notes[2].text


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("Ana, Bruno, Carla", "“Bruno” is not one of the subjects"),
        ("Ana\tana@escola", "not an e-mail"),
        ("Ana\t20,5", "“20,5” is not a whole number"),
        ("Ana\t-5", "“-5” is not a whole number"),
        ("Ana\t20\t40", "Both “20” and “40”"),
        ("ana@example.org\t20", "name is missing"),
        ("Zoe\t12", "another e-mail or number"),
        ("\tMatemática\t20", "name is missing"),
        ("Total\t120", "a total"),
        ("Jo\ufffdo", "damaged"),
    ],
)
def test_an_unreadable_teacher_is_named_by_line(line, cause):
    (problem,) = read_teachers(f"Zoe - 10\n{line}").problems
    assert problem.line == 2
    assert cause in problem.text


def test_what_may_be_a_title_is_pointed_out():
    (note,) = read_teachers("Escola Aurora\nAna\t20\nBia\t10").notes
    assert "“Escola Aurora” is read as a teacher" in note.text


def test_a_nickname_in_quotes_stays_in_the_name():
    names = ['"Zé" Lima', 'Bruno "B"']
    assert [teacher.name for teacher in read_teachers("\n".join(names)).teachers] == names


def test_subjects_are_known_by_their_other_names():
    found = read_subjects("Português\nSaúde, Meio Ambiente\n4\n- Artes", ["Língua Portuguesa"])
    assert found.subjects == ["Saúde, Meio Ambiente", "Artes"]
    assert ([n.line for n in found.notes], [p.line for p in found.problems]) == ([1], [3])
    assert read_subjects("Arte, Robótica").subjects == ["Arte", "Robótica"]


def test_short_names_are_unlike_each_other_and_those_taken():
    names = ["Ana Silva", "Ana de Souza", "Prof. Bruno Lima", "CARLA DIAS", "Davi"]
    assert teacher_short_names(names, ["carla", "Davi"]) == (
        ["Ana S.", "Ana Souza", "Bruno", "Carla D.", "Davi 2"]
    )
    names = ["Educação Física", "Eletrônica", "Eletrotécnica", "Desenho Técnico II", "!"]
    assert subject_short_names(names, []) == ["EdF", "Elet", "Eletro", "DesTéc II", "!"]
