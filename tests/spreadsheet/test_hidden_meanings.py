"""Cells that read well alone, but that the rest of the file shows to mean something else."""

import pytest
from openpyxl.styles import Font

from solver import formats
from tests.spreadsheet.sheets import HEADER, answered, contracts, read, said, shifts, xlsx


@pytest.mark.parametrize("cell", ["História, Geografia", '"História\nGeografia"'])
def test_a_list_of_subjects_is_asked_about(cell):
    source = f"{HEADER}Ana;{cell};71;2"
    assert contracts(answered(source, "each")) == ["Ana Geografia 71 2", "Ana História 71 2"]
    assert len(contracts(answered(source, "one"))) == 1


def test_subjects_joined_by_and_are_asked_about_only_if_each_is_taught_alone():
    source = f'{HEADER}Ana;Física e Química;71;2\nBia;"Educação\nFísica";71;1\nBia;Física;72;2\n'
    assert contracts(read(source))[:2] == ["Ana Física e Química 71 2", "Bia Educação Física 71 1"]
    assert "Ana Química 71 2" in contracts(answered(source + "Bia;Química;72;2", "each"))


@pytest.mark.parametrize(
    ("cell", "one", "other"), [("6º ano", "6A", "6B"), ("6º AB", "6A", "6B"), (101102, 101, 102)]
)
def test_a_class_that_covers_others_is_asked_about(cell, one, other):
    source = f"{HEADER}Ana;Arte;{cell};2\nBia;Inglês;{one}, {other};1"
    assert contracts(answered(source, "each"))[:2] == [f"Ana Arte {one} 2", f"Ana Arte {other} 2"]
    assert contracts(answered(source, "joined"))[0] == f"Ana Arte {one}+{other} 2"
    assert contracts(answered(source, "one"))[0] == f"Ana Arte {cell} 2"


@pytest.mark.parametrize(
    ("cell", "classes"),
    [
        ("71 e 72 (juntas)", ["71+72"]),
        ("6º e 7º anos", ["6º ano", "7º ano"]),
    ],
)
def test_words_after_a_list_belong_to_all_of_it(cell, classes):
    assert contracts(read(f"{HEADER}Ana;Arte;{cell};2")) == [f"Ana Arte {c} 2" for c in classes]


def test_a_letter_o_may_stand_for_the_ordinal_sign():
    assert len(read(f"{HEADER}Ana;Arte;6º A;2\nBia;Inglês;6oA;2").school.classes) == 1


def test_lessons_that_look_like_totals_are_asked_about():
    source = f"{HEADER}Ana;Arte;71, 72;4\nBia;Inglês;71, 72;10\n"
    assert [line[-2:] for line in contracts(answered(source, "shared"))] == [" 2", " 2", " 5", " 5"]
    assert "Bia Inglês 71 10" in contracts(answered(source, "per_class"))
    assert "Bia Inglês 71 10" in contracts(read(source + "Rui;Música;71, 72;3"))


def test_a_row_of_two_shifts_does_not_put_each_of_its_classes_in_both():
    rows = "Ana;Arte;71;2;Manhã\nAna;Arte;61;2;Tarde\nBia;Inglês;61, 71, 81;2;Manhã e Tarde"
    assert shifts(read(f"{HEADER.strip()};Turno\n{rows}")) == {
        "61": ["afternoon"],
        "71": ["morning"],
        "81": ["morning", "afternoon"],
    }


def test_the_totals_under_a_matrix_are_checked():
    notes = read("Disciplina;71;72\nArte;Ana (2);Ana (2)\nInglês;Bia (5);\nTotal;7;7").notes
    assert [text for text in said(notes) if "total says" in text] == [
        "Cell C4: The total says 7 lessons, but the rows above it hold 2."
    ]


def test_a_cell_that_is_struck_through_is_pointed_out():
    def strike(book):
        book["P"]["A3"].font = Font(strike=True)

    notes = read(xlsx({"P": f"{HEADER}Ana;Arte;71;2\nBia;Inglês;71;2"}, change=strike)).notes
    assert said(notes) == ['Sheet P, cell A3: "Bia" is struck through, but is read like the rest.']


def test_exported_joined_classes_do_not_take_the_shift_of_the_row_above():
    rows = "Ana;Arte;61;2;Manhã\nAna;Arte;71+72;2;—\nAna;Inglês;72;2;Tarde\n"
    school = read(f"{HEADER.strip()};Turno\n{rows}").school
    again = read(formats.write("csv", school, {}).data)
    assert shifts(again) == {"61": ["morning"], "71": [], "72": ["afternoon"]}
