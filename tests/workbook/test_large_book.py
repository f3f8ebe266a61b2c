from io import BytesIO

from openpyxl import load_workbook

from solver.formats.cells import LONGEST_TEXT
from solver.formats.large_book import LargeBook
from solver.formats.styles import HEADER, Style


def test_cells_merges_and_set_up_come_back_as_written():
    book = LargeBook()
    book.add_sheet("Empty")
    sheet = book.add_sheet("Full")
    texts = ["=1+1", " <a> & \\1 ", "Inglês\nAna", "a\0b", "x" * (LONGEST_TEXT + 1), 0, "0", None]
    for column, value in reversed(list(enumerate(texts, 1))):
        sheet.write(3, column, value, Style())
    sheet.write_merged((1, 27), (2, 2), "Double", HEADER)
    sheet.heights[3], sheet.setup.auto_filter.ref = 40.5, "A3:H3"
    data = book.content()

    read = load_workbook(BytesIO(data))["Full"]
    texts[3:5] = "a\ufffdb", "x" * (LONGEST_TEXT - 1) + "…"
    assert [cell.value for cell in read[3][:8]] == texts
    assert (read["A3"].data_type, read["A3"].quotePrefix) == ("s", True)
    assert not read["B3"].quotePrefix
    assert (str(read.merged_cells), read["AA1"].font.b) == ("AA1:AB2", True)
    assert (read.row_dimensions[3].height, read.auto_filter.ref) == (40.5, "A3:H3")
    assert load_workbook(BytesIO(data), read_only=True)["Full"].calculate_dimension() == "A1:AB3"
