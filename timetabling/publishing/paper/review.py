"""The rules and availability as they were entered, for people to check on paper."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence

from django.utils.translation import gettext

from solver.rules.catalog import KINDS, Setting, Settings
from solver.rules.statements import STATEMENTS
from solver.school import Bookable, Ref, RefKind, School, Slot
from timetabling.entry.rules import choices
from timetabling.entry.statements import importance
from timetabling.publishing.paper.flow import Column, Flow
from timetabling.publishing.paper.frame import Frame, Key
from timetabling.publishing.paper.lettering import LEADING, Paragraph, Part
from timetabling.publishing.paper.page import Page, Rect, Text
from timetabling.wording.rules import name_of, rule_name
from timetabling.wording.statements import statement
from timetabling.wording.week import day_name, shift_name, slots_name

_UNAVAILABLE, _UNDESIRED = "×", "~"
_NAME, _ROW, _DAY, _SIDE, _GAP = 20, 9, 17, 12, 10


def review_pages(frame: Frame, school: School, title: str) -> list[Page]:
    legend = [
        Key(f"{_UNAVAILABLE} {gettext('Unavailable')}", frame.inks.unavailable),
        Key(f"{_UNDESIRED} {gettext('Undesired')}", frame.inks.undesired),
    ]
    flow, settings = Flow(frame, title, legend=legend), Settings(school)
    rule, setting = Column(gettext("Rule"), 3), Column(gettext("Setting"), 3)
    contract = Column(gettext("Contract"), 3)
    defaults = ((rule_name(kind, gettext), _words(settings.of(kind))) for kind in KINDS)
    sections: list[tuple[str, list[Column], list[Sequence[str]]]] = [
        (gettext("The school's rules"), [rule, setting], list(defaults)),
        (
            gettext("Exceptions"),
            [rule._replace(share=2), setting, Column(gettext("Applies to"), 5)],
            list(_exceptions(school, settings)),
        ),
        (
            gettext("Specific rules"),
            [rule._replace(share=5), Column(gettext("Importance"), 1.5)],
            list(_statements(school)),
        ),
        (
            gettext("Distributions and fixed lessons"),
            [contract, Column(gettext("Distribution"), 1.5), Column(gettext("Fixed lessons"), 2.5)],
            list(_contracts(school)),
        ),
        (gettext("Similar subjects"), [Column("", 1)], list(_subject_groups(school))),
    ]
    for heading, columns, rows in sections:
        if rows:
            flow.heading(heading)
            flow.table(columns, rows)
    everyone: list[tuple[str, Sequence[Bookable]]] = [
        (gettext("Teachers"), school.teachers),
        (gettext("Classes"), school.classes),
        (gettext("Resources"), school.resources),
        (gettext("Subjects"), school.subjects),
    ]
    for name, items in everyone:
        if items:
            _availability(flow, school, f"{gettext('Availability')} · {name}", items)
    return flow.pages()


def _words(setting: Setting) -> str:
    importance = choices.importance_name(setting)
    if KINDS[setting.kind].has_limit:
        return f"{choices.limit_name(setting.kind, setting.limit)} · {importance}"
    return importance


def _exceptions(school: School, settings: Settings) -> Iterator[tuple[str, str, str]]:
    for kind in KINDS:
        sharing = defaultdict(list)
        for target in dict.fromkeys(t for r in school.rules if r.kind == kind for t in r.targets):
            sharing[_words(settings.of(kind, target))].append(target)
        for words, targets in sorted(sharing.items()):
            yield rule_name(kind, gettext), words, _names(school, targets)


def _statements(school: School) -> Iterator[tuple[str, str]]:
    for kind in STATEMENTS:
        for rule in (each for each in school.rules if each.kind == kind):
            standing = gettext("Switched off") if rule.active is False else importance.name(rule)
            yield statement(school, rule, gettext), standing


def _names(school: School, targets: list[Ref]) -> str:
    """An imported school repeats one setting for nearly everyone, and the few others matter."""
    kinds: list[tuple[RefKind, Iterable[str], str]] = [
        ("teacher", school.teacher, gettext("All teachers")),
        ("class", school.school_class, gettext("All classes")),
        ("contract", [each.key for each in school.contracts], gettext("All contracts")),
    ]
    for kind, keys, everyone in kinds:
        others = [Ref(kind, key) for key in keys if Ref(kind, key) not in targets]
        if all(target.kind == kind for target in targets) and len(targets) > 4 * len(others) + 4:
            names = "; ".join(name_of(school, other) for other in others)
            excepted = gettext("%(everyone)s except %(names)s")
            return excepted % {"everyone": everyone, "names": names} if others else everyone
    return "; ".join(name_of(school, target) for target in targets)


def _contracts(school: School) -> Iterator[tuple[str, str, str]]:
    """Those with the same distribution share a row, unless they have fixed lessons."""
    sharing = defaultdict(list)
    for contract in school.contracts:
        blocks = "+".join(map(str, contract.blocks))
        tasks = [task for task in contract.split() if task.active]
        if not tasks:
            blocks = gettext("Switched off")
        elif contract.separate:
            blocks = "+".join(str(task.lessons) for task in tasks)
            blocks += f" ({gettext('Separate blocks').lower()})"
        elif blocks and contract.blocks_required:
            blocks += f" ({gettext('required')})"
        fixed = slots_name(school.week, (slot for task in tasks for slot in task.fixed), gettext)
        if blocks or fixed:
            sharing[blocks, fixed].append(name_of(school, Ref("contract", contract.key)))
    for (blocks, fixed), names in sorted(sharing.items()):
        yield "; ".join(names), blocks, fixed


def _subject_groups(school: School) -> Iterator[tuple[str]]:
    for group in sorted({subject.group for subject in school.subjects} - {0}):
        yield ("; ".join(s.name for s in school.subjects if s.group == group),)


def _availability(flow: Flow, school: School, heading: str, items: Sequence[Bookable]) -> None:
    week, room = school.week, flow.room
    rows = sum(shift.periods + (len(week.shifts) > 1) for shift in week.shifts) + 1
    row = min(_ROW, (room.height - 30 - _NAME - _GAP) / rows)
    height = _NAME + rows * row + _GAP
    across = max(1, int(room.width // (_SIDE + max(len(week.days), 5) * _DAY + _GAP)))
    marked = [i for i in items if i.undesired or school.blocked_slots(i) - week.closed]
    flow.heading(heading, kept_with=height if marked else 20)
    for first in range(0, len(marked), across):
        strip, width = flow.take(height), room.width / across
        for column, item in enumerate(marked[first : first + across]):
            card = Rect(strip.x + column * width, strip.y, width - _GAP, height)
            _card(flow, school, item, card, row)
    if free := [item.name for item in items if item not in marked]:
        flow.sentence(gettext("Always available: %(names)s") % {"names": "; ".join(free)})


def _card(flow: Flow, school: School, item: Bookable, card: Rect, row: float) -> None:
    page, inks, week = flow.page, flow.inks, school.week
    name = card._replace(height=_NAME)
    page.write(name, Part(item.name, True), size=8.5, colour=inks.text, align="left")
    column, size = (card.width - _SIDE) / len(week.days), row / LEADING * 0.8
    lefts = [card.x + _SIDE + day * column for day in range(len(week.days))]
    for day, x in enumerate(lefts):
        label = Part(day_name(week, day, gettext, short=True))
        page.write(Rect(x, name.bottom, column, row), label, size=size, colour=inks.muted)
    y, blocked = name.bottom + row, school.blocked_slots(item)
    for shift, periods in enumerate(range(each.periods) for each in week.shifts):
        if len(week.shifts) > 1:
            label, place = Part(shift_name(week, shift, gettext)), Rect(card.x, y, card.width, row)
            page.write(place, label, size=size, colour=inks.muted, align="left")
            y += row
        # A column of signs is one text, whose lines are as high as the rows.
        numbers = Paragraph(tuple(str(period + 1) for period in periods), size, False, row / size)
        page.texts.append(Text(card.x, y, _SIDE, numbers, "center", inks.muted))
        for day, x in enumerate(lefts):
            signs = []
            for period in periods:
                slot, sign, paint = Slot(day, shift, period), "", inks.empty
                if slot in blocked:
                    sign, paint = _UNAVAILABLE, inks.unavailable
                elif slot in item.undesired:
                    sign, paint = _UNDESIRED, inks.undesired
                signs.append("" if slot in week.closed else sign)
                if slot not in week.closed:
                    page.box(Rect(x, y + period * row, column, row), paint)
            if any(signs):
                marks = Paragraph(tuple(signs), size, True, row / size)
                page.texts.append(Text(x, y, column, marks, "center", inks.text))
        y += row * len(periods)
