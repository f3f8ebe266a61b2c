"""Opening and editing a workbook as a person would: by the names of sheets and headings."""

from io import BytesIO

from openpyxl import load_workbook

from solver import formats
from solver.formats.workbook import write_template
from timetabling.catalogs import translator
from timetabling.wording.workbook import rule_words

RULE_WORDS = {"en": rule_words(), "pt": rule_words(translator("pt"))}


def written(school, timetable=None, details=None, language="en"):
    options = {"details": details, "language": language, "rule_words": RULE_WORDS[language]}
    return formats.write("workbook", school, timetable or {}, **options).data


class Book:
    def __init__(self, data):
        self.sheets = load_workbook(BytesIO(data))

    @classmethod
    def template(cls, language="pt"):
        return cls(write_template(language, RULE_WORDS[language]))

    def cell(self, sheet, row, heading):
        """Rows count from 1, under the headings."""
        (column,) = (cell.column for cell in self.sheets[sheet][2] if cell.value == heading)
        return self.sheets[sheet].cell(row + 2, column)

    def column(self, sheet, heading):
        rows = range(1, self.sheets[sheet].max_row - 1)
        return [self.cell(sheet, row, heading).value for row in rows]

    def add(self, sheet, headings, *rows):
        for values in rows:
            row = self.sheets[sheet].max_row - 1
            for heading, value in zip(headings.split(", "), values, strict=False):
                self.cell(sheet, row, heading).value = value
        return self

    @property
    def data(self):
        file = BytesIO()
        self.sheets.save(file)
        return file.getvalue()

    def read(self):
        return formats.read(self.data)


def formulas(data):
    sheets = load_workbook(BytesIO(data))
    return [c.value for sheet in sheets for row in sheet for c in row if c.data_type in "fe"]
