"""The evaluation as people read it: a count for each rule, and who and when lie behind it."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, replace
from decimal import Decimal

from django.utils.translation import gettext

from solver.clash_free import left_out
from solver.evaluate import Violation
from solver.rules.catalog import EVERY_KIND, KINDS, Settings, stated
from solver.school import Ref, School, Slot
from timetabling.timetables.address import Address
from timetabling.timetables.lessons import owners, owners_of
from timetabling.timetables.shown import Shown
from timetabling.wording.rules import describe, name_of, rule_description, rule_name


@dataclass(frozen=True)
class Finding:
    text: str
    links: list[tuple[str, Address]]  # to the grids of those concerned
    count: int
    elsewhere: Address | None  # a grid that shows it, unless the one on the page does
    statement: str = ""  # the key of the specific rule that it breaks


@dataclass(frozen=True)
class RuleCount:
    key: str
    name: str
    description: str
    count: int
    cost: Decimal
    required: bool
    toggle: Address
    findings: list[Finding]  # only for the open rule


@dataclass(frozen=True)
class Report:
    broken: list[RuleCount]
    kept: list[RuleCount]
    cost: Decimal  # without trailing zeros
    left_out: list[Finding]

    @property
    def open_rule(self) -> str:
        return next((rule.name for rule in self.broken if rule.findings), "")

    @property
    def lessons_left_out(self) -> int:
        return sum(finding.count for finding in self.left_out)


def report(shown: Shown, address: Address) -> Report:
    school = shown.school
    by_rule: dict[str, list[Violation]] = defaultdict(list)
    for violation in shown.evaluation.violations:
        by_rule[violation.rule].append(violation)

    in_force = _rules_in_force(school)
    counts = [
        _rule_count(school, key, by_rule[key], address)
        for key in EVERY_KIND
        if key in by_rule or key in in_force
    ]
    waiting = {Ref("contract", key): n for key, n in left_out(school, shown.usable).items()}
    return Report(
        broken=sorted((c for c in counts if c.count), key=lambda c: (not c.required, -c.cost)),
        kept=[count for count in counts if not count.count],
        cost=shown.evaluation.cost.normalize(),
        left_out=[
            _finding(school, name_of(school, ref), [ref], count, address)
            for ref, count in waiting.items()
        ],
    )


def marks(shown: Shown, rule: str) -> dict[Ref, set[Slot]]:
    """The slots to outline in each grid while a rule is open."""
    school = shown.school
    marked: dict[Ref, set[Slot]] = defaultdict(set)
    for violation in shown.evaluation.violations:
        if violation.rule == rule:
            crowded = any(ref.kind == "resource" for ref in violation.who[:1])
            for ref in violation.who:
                slots = set(violation.slots)
                if crowded and ref.kind == "contract":  # it asks for the room in only some of them
                    slots &= shown.usable.get(ref.key, frozenset())
                for owner in _grids(school, [ref]):
                    marked[owner].update(slots)
    return dict(marked)


def _rules_in_force(school: School) -> set[str]:
    settings = Settings(school)
    in_force = {key for key in KINDS if settings.of(key).applies}
    for rule in school.rules:
        exceptions = (settings.of(rule.kind, target) for target in rule.targets)
        if any(each.applies for each in (exceptions if rule.kind in KINDS else [stated(rule)])):
            in_force.add(rule.kind)
    return in_force


def _rule_count(
    school: School, key: str, violations: list[Violation], address: Address
) -> RuleCount:
    is_open = key == address.rule
    return RuleCount(
        key=key,
        name=rule_name(key, gettext),
        description=rule_description(key, gettext),
        count=sum(violation.count for violation in violations),
        cost=sum((violation.cost for violation in violations), Decimal(0)),
        required=any(violation.required for violation in violations),
        toggle=replace(address, rule="" if is_open else key),
        findings=[
            _finding(school, describe(school, v, gettext), v.who, v.count, address, v.rule_key)
            for v in (violations if is_open else ())
        ],
    )


def _finding(
    school: School, text: str, who: Iterable[Ref], count: int, address: Address, statement: str = ""
) -> Finding:
    links = [(owners(school, o.kind)[o.key].name, address.of(o)) for o in _grids(school, who)]
    on_page = address.view == "school" or any(link == address for _, link in links)
    return Finding(text, links, count, links[0][1] if links and not on_page else None, statement)


def _grids(school: School, who: Iterable[Ref]) -> list[Ref]:
    found: list[Ref] = []
    for ref in who:
        if ref.kind in ("contract", "block"):
            found.extend(owners_of(school, school.task.get(ref.key) or school.contract[ref.key]))
        elif ref.kind == "group":
            found.append(Ref("class", school.group[ref.key].school_class))
        elif ref.kind not in ("subject", "tag"):
            found.append(ref)
    return list(dict.fromkeys(found))
