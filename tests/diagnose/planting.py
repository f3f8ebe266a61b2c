"""Ways to make any school impossible. Each returns the school, and who must then be named."""

from collections import Counter
from dataclasses import replace

from solver.school import Contract, Ref, Resource, Slot, Teacher

from .known import exception


def changed(school, field, key, **changes):
    items = (replace(i, **changes) if i.key == key else i for i in getattr(school, field))
    return replace(school, **{field: tuple(items)})


def added(school, **items):
    return replace(school, **{f: (*getattr(school, f), *more) for f, more in items.items()})


def all_but(school, slots):
    return frozenset(school.week.slots()) - set(slots)


def taught(school, key):
    return [contract for contract in school.contracts if key in contract.teachers]


def meeting(school, key, lessons, *teachers, **more):
    subject = school.subjects[0].key
    return Contract(key=key, subject=subject, lessons=lessons, teachers=teachers, **more)


def newcomer(school, key, slots):
    return Teacher(key=key, name=key, unavailable=all_but(school, slots))


def open_slots(school):
    return [slot for slot in school.week.slots() if slot not in school.subjects[0].unavailable]


def overloaded_teacher(school, timetable, draw):
    key = draw.choice([t.key for t in school.teachers if len(taught(school, t.key)) > 1])
    contracts = taught(school, key)
    used = {slot for contract in contracts for slot in timetable[contract.key]}
    movable = sorted(used.difference(*(contract.fixed for contract in contracts)))
    kept = used - {draw.choice(movable)}
    return changed(school, "teachers", key, unavailable=all_but(school, kept)), {
        Ref("teacher", key)
    }


def overloaded_class(school, timetable, draw):
    school_class = draw.choice(school.classes)
    lessons = sum(c.lessons for c in school.contracts if school_class.key in c.classes)
    spare = len(all_but(school, school.blocked_slots(school_class))) - lessons
    extra = meeting(school, "extra", spare + 1, classes=(school_class.key,))
    return added(school, contracts=[extra]), {Ref("class", school_class.key)}


def overbooked_resource(school, timetable, draw):
    """Two units, open in three periods, for seven lessons."""
    slots = draw.sample(open_slots(school), 3)
    lab = Resource(key="lab", name="lab", quantity=2, unavailable=all_but(school, slots))
    uses = [meeting(school, f"use{n}", n, resources={"lab": 1}) for n in (1, 3)]
    uses.append(meeting(school, "use", 3, resources={"lab": 1}))
    return added(school, resources=[lab], contracts=uses), {Ref("resource", "lab")}


def too_few_days(school, timetable, draw):
    days = draw.sample(range(len(school.week.days)), 2)
    teacher = newcomer(school, "rare", [s for s in school.week.slots() if s.day in days])
    return added(
        school,
        teachers=[teacher],
        contracts=[meeting(school, "daily", 3, "rare")],
        rules=[exception("daily_limit", "contract", "daily", 1)],
    ), {Ref("contract", "daily")}


def unfit_block(school, timetable, draw):
    teacher = newcomer(school, "broken", [s for s in school.week.slots() if s.period % 3 != 2])
    contract = meeting(school, "block", 3, "broken", blocks=(3,), blocks_required=True)
    return added(school, teachers=[teacher], contracts=[contract]), {Ref("contract", "block")}


def colliding_pins(school, timetable, draw):
    pin = frozenset({draw.choice(open_slots(school))})
    contracts = [meeting(school, f"pin{n}", 2, "twice", fixed=pin) for n in range(2)]
    teacher = newcomer(school, "twice", school.week.slots())
    return added(school, teachers=[teacher], contracts=contracts), {Ref("teacher", "twice")}


def required_days(school, timetable, draw):
    lessons = sum(shift.periods for shift in school.week.shifts) + 1
    return added(
        school,
        teachers=[newcomer(school, "brief", school.week.slots())],
        contracts=[meeting(school, "long", lessons, "brief")],
        rules=[exception("extra_days", "teacher", "brief", 1, required=True)],
    ), {Ref("teacher", "brief")}


def ring(size):
    def plant(school, timetable, draw):
        keys = [f"ring{size}-{n}" for n in range(size)]
        slots = draw.sample(open_slots(school), 2)
        contracts = [meeting(school, key, 1, key, keys[n - 1]) for n, key in enumerate(keys)]
        teachers = [newcomer(school, key, slots) for key in keys]
        kind = "teacher" if size == 3 else "contract"
        return added(school, teachers=teachers, contracts=contracts), {Ref(kind, k) for k in keys}

    return plant


def short_slot(school, timetable, draw):
    """For a school whose classes are all full: one teacher too few in a slot."""
    slot = Slot(draw.randrange(len(school.week.days)), 0, draw.randrange(4))
    present = [t for c in school.contracts if slot in timetable[c.key] for t in c.teachers]
    loads = Counter(t for c in school.contracts for t in c.teachers * c.lessons)
    spare = [t for t in present if loads[t] < len(all_but(school, school.teacher[t].unavailable))]
    present.remove(draw.choice(spare))
    for teacher in school.teachers:
        if teacher.key not in present:
            school = changed(
                school, "teachers", teacher.key, unavailable=teacher.unavailable | {slot}
            )
    return school, slot


COUNTED = (
    overloaded_teacher,
    overloaded_class,
    overbooked_resource,
    too_few_days,
    unfit_block,
    colliding_pins,
    required_days,
    ring(3),
)
