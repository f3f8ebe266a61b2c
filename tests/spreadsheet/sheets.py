"""Small spreadsheets, and what was read from them in a form that is easy to compare."""

import io

import openpyxl

from solver.formats import spreadsheet
from timetabling.wording.input_errors import describe

HEADER = "Professor;Disciplina;Turma;Aulas\n"


def xlsx(sheets, merged=(), change=None):
    """Each sheet is rows of values, or text with `;` between cells and numbers kept as numbers."""
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        if isinstance(rows, str):
            cut = (line.split(";") for line in rows.splitlines())
            rows = [[int(text) if text.isdigit() else text or None for text in row] for row in cut]
        for row in rows:
            sheet.append(row)
    for cells in merged:
        book.worksheets[0].merge_cells(cells)
    if change:
        change(book)
    book.save(data := io.BytesIO())
    return data.getvalue()


def read(source, corrections=None, answers=None):
    data = source.encode() if isinstance(source, str) else source
    assert spreadsheet.is_spreadsheet(data)
    return spreadsheet.read(data, corrections, answers)


def answered(source, *answers):
    questions = read(source).questions
    return read(source, answers={q.id: each for q, each in zip(questions, answers, strict=True)})


def said(problems):
    return [describe(problem) for problem in problems]


def contracts(reading):
    """Sorted lines such as "Ana+Bia Artes 71+72 2", of a reading with nothing left open."""
    assert said((*reading.errors, *reading.unanswered)) == []
    school = reading.school
    return sorted(
        " ".join(
            (
                "+".join(school.teacher[key].name for key in contract.teachers) or "-",
                school.subject[contract.subject].name,
                "+".join(school.school_class[key].name for key in contract.classes) or "-",
                str(contract.lessons),
            )
        )
        for contract in school.contracts
    )


def shifts(reading):
    keys = [shift.key or shift.name for shift in reading.school.week.shifts]
    return {c.name: [keys[n] for n in sorted(c.shifts or ())] for c in reading.school.classes}
