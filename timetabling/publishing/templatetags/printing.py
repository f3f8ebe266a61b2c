from html import escape

from django import template
from django.utils.safestring import SafeString

from timetabling.timetables.lessons import Lesson
from timetabling.timetables.week_grid import Row

register = template.Library()


@register.filter
def printed_cells(row: Row) -> SafeString:
    """Written here because a template takes several times as long over thousands of cells."""
    return SafeString(
        "".join(
            f'<td class="{cell.lessons[0].colour if cell.lessons else cell.state}">'
            f"{''.join(map(_lesson, cell.lessons))}</td>"
            for cell in row.cells
        )
    )


def _lesson(lesson: Lesson) -> str:
    subject = escape(lesson.subject) + (" *" if lesson.fixed else "")
    return f'<p class="{lesson.colour}"><b>{subject}</b>{escape(" · ".join(lesson.lines))}</p>'
