"""Each teacher's week in figures: lessons, meetings and planning time."""

from django.utils.translation import gettext

from solver.fairness import burdens
from timetabling.publishing.paper.flow import Column, Flow
from timetabling.publishing.paper.frame import Frame, Key
from timetabling.publishing.paper.page import Page
from timetabling.schools.models import Term
from timetabling.schools.planning import planning_subject
from timetabling.timetables.lessons import has_pupils
from timetabling.timetables.shown import Shown


def workload_pages(frame: Frame, shown: Shown, term: Term, title: str) -> list[Page]:
    school, planning = shown.school, planning_subject(term)
    contracted = dict(term.teachers.values_list("key", "contracted_lessons"))
    placed = {each.teacher.key: each for each in burdens(school, shown.usable, shown.evaluation)}
    rows: list[list[object]] = []
    totals = [0] * 5
    for teacher in school.teachers:
        own = [contract for contract in school.tasks if teacher.key in contract.teachers]
        taught = [contract for contract in own if has_pupils(contract)]
        whole, lessons = sum(c.lessons for c in own), sum(c.lessons for c in taught)
        planned = sum(c.lessons for c in own if planning and c.subject == planning.key)
        burden, agreed = placed.get(teacher.key), contracted.get(teacher.key)
        missing = whole - (burden.lessons if burden else 0)
        figures = [lessons, whole - lessons - planned, planned, whole, missing]
        totals = [total + figure for total, figure in zip(totals, figures, strict=True)]
        attended = {each.key for contract in taught for each in school.classes_of(contract)}
        rows.append(
            [
                teacher.name,
                ", ".join(dict.fromkeys(school.subject[c.subject].name for c in taught)),
                ", ".join(each.name for each in school.classes if each.key in attended),
                "–" if agreed is None else agreed,
                *figures,
                burden.days if burden else 0,
                burden.gaps if burden else 0,
            ]
        )
    figure_titles = (
        gettext("Contracted"),
        gettext("Lessons"),
        gettext("Meetings"),
        gettext("Planning time"),
        gettext("Total"),
        gettext("Not placed"),
        gettext("Working days"),
        gettext("Gaps"),
    )
    word_titles = (gettext("Teacher"), gettext("Subjects"), gettext("Classes"))
    lengths = [12 + sum(len(str(row[n])) for row in rows) / max(len(rows), 1) for n in range(3)]
    columns = [
        *(
            Column(name, 7.5 * length / sum(lengths))
            for name, length in zip(word_titles, lengths, strict=True)
        ),
        *(Column(name, max(0.8, min(1.3, len(name) / 9)), "right") for name in figure_titles),
    ]
    flow = Flow(frame, title, landscape=True, legend=[Key(gettext("Loads are periods a week."))])
    flow.table(columns, [*rows, [gettext("Total"), "", "", "", *totals, "", ""]], total=True)
    return flow.pages()
