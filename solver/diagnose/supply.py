"""Teachers available against classes to be taught, in each slot."""

from typing import NamedTuple

from solver.diagnose.counting import narrowed
from solver.diagnose.matching import Claim, Matching
from solver.diagnose.shortages import Market
from solver.rules.model import build_model
from solver.school import School, Slot


class Supply(NamedTuple):
    teachers: int  # who could give one of their lessons then
    classes: int  # that are at school then
    required: int  # of those, the classes whose week is full
    short: int  # of those, how many must go without a teacher


def slot_supply(school: School) -> dict[Slot, Supply]:
    problem, _ = narrowed(build_model(school))
    market = Market(problem, ("class", "teacher"))
    taught: dict[str, list[int]] = {}
    attending: set[str] = set()
    for task, contract in enumerate(school.tasks):
        if contract.lessons and (classes := school.classes_of(contract)):
            attending.update(school_class.key for school_class in classes)
            for key in contract.teachers:
                taught.setdefault(key, []).append(task)
    teachers = [problem.open_to_any(tasks) for tasks in taught.values()]
    away = [school.blocked_slots(school.school_class[key]) for key in attending]

    supply = {}
    for number, slot in enumerate(school.week.slots()):
        day, bit = market.slots[number]
        required = [c for c in market.customers if c.required[day] >> bit & 1]
        waiting = [c.options[number] for c in required if not c.exempt[day] >> bit & 1]
        if slot not in school.week.closed:
            supply[slot] = Supply(
                teachers=sum(words[day] >> bit & 1 for words in teachers),
                classes=sum(slot not in slots for slots in away),
                required=len({customer.pool.who for customer in required}),
                short=sum(Matching([Claim(1, (word,), (1,)) for word in waiting]).missing),
            )
    return supply
