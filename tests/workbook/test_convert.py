from dataclasses import replace
from datetime import date

from solver import formats
from solver.formats.details import Details
from tests.schools.factories import full_school, school_from_file, small_school
from tests.timetables.factories import first_fit
from tests.workbook.books import Book, written
from timetabling.cli import main


def convert(*arguments):
    assert main(["convert", *map(str, arguments)]) == 0
    return formats.read(arguments[1].read_bytes())


def contracts(school):
    return sorted(
        (
            [school.teacher[key].name for key in each.teachers],
            school.subject[each.subject].name,
            [school.school_class[key].name for key in each.classes],
            each.lessons,
            sorted(each.blocks),
        )
        for each in school.contracts
    )


def test_a_school_and_its_timetable_go_through_a_workbook(tmp_path, capsys):
    school = small_school()
    source, book = tmp_path / "in.json", tmp_path / "term.xlsx"
    source.write_bytes(formats.write("json", school, first_fit(school)).data)
    convert(source, book, "--language", "pt")
    assert "Janelas" in " ".join(Book(book.read_bytes()).column("Guia de regras", "Regra"))
    assert convert(book, tmp_path / "out.json").source == source.read_bytes()
    assert capsys.readouterr().err == ""


def test_converting_says_what_is_left_out(tmp_path, capsys):
    book = tmp_path / "term.xlsx"
    book.write_bytes(written(small_school(), details=Details(starts_on=date(2027, 2, 22))))
    assert convert(book, tmp_path / "again.xlsx").details.starts_on == date(2027, 2, 22)
    assert capsys.readouterr().err == ""
    convert(book, tmp_path / "out.xml")
    assert "The term's dates are left out." in capsys.readouterr().err


def test_the_contracts_come_back_from_csv_as_typed(tmp_path, capsys):
    school = school_from_file("bilac")
    names = zip(school.teachers, ("=SUM(A1)", "+Ana", "-Bia", "@Caio"), strict=False)
    teachers = (*(replace(each, name=name) for each, name in names), *school.teachers[4:])
    school = replace(school, teachers=teachers)
    source = tmp_path / "in.json"
    source.write_bytes(formats.write("json", school, {}).data)
    document = convert(source, tmp_path / "out.csv", "--language", "pt")
    assert contracts(document.school) == contracts(school)
    assert b"\n'=SUM(A1);" in document.source
    assert "Availability is left out." in capsys.readouterr().err


def test_a_joined_row_does_not_confine_a_class_to_the_others_shift():
    school = full_school()
    school = replace(school, contracts=tuple(replace(c, teachers=()) for c in school.contracts))
    back = formats.read(formats.write("csv", school, {}).data).school
    free = {each.name for each in school.classes if each.shifts is None}
    attended = [each.shifts for each in back.classes if each.name in free]
    assert attended
    assert all(shifts is None or len(shifts) == len(school.week.shifts) for shifts in attended)
