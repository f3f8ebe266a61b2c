from dataclasses import replace
from decimal import Decimal

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from solver.rules.catalog import KINDS, NEW_SCHOOL_RULES, Settings
from solver.school import Ref, Rule
from tests.entry.rules.steps import setting
from tests.schools.factories import make_term, small_school
from timetabling.entry.rules.exceptions import INHERIT, restore_defaults, set_default, set_exception
from timetabling.schools.store import load_school

ANA, BRUNO = Ref("teacher", "ana"), Ref("teacher", "bruno")


def term_with(school, *rules):
    return make_term(school, replace(small_school(), rules=rules))


def gaps(key, *targets, limit=None, **fields):
    parameters = {} if limit is None else {"limit": limit}
    return Rule(key=key, kind="period_gaps", targets=targets, parameters=parameters, **fields)


def test_one_target_leaves_a_shared_exception_with_its_other_fields(school):
    term = term_with(school, gaps("shared", ANA, BRUNO, limit=2))
    set_exception(term, "period_gaps", term.teachers.filter(key="ana"), required=True)
    ana, bruno = (setting(term, "period_gaps", *who) for who in (ANA, BRUNO))
    assert (ana.limit, ana.required) == (2, True)
    assert (bruno.limit, bruno.required) == (2, False)


def test_targets_that_say_the_same_share_one_exception_and_an_empty_one_goes(school):
    term = term_with(school, gaps("a", ANA, limit=1), gaps("b", BRUNO, limit=2))
    set_exception(term, "period_gaps", term.teachers.filter(key="ana"), limit=2)
    assert load_school(term).rules == (gaps("b", BRUNO, ANA, limit=2),)
    set_exception(term, "period_gaps", term.teachers.all(), limit=INHERIT)
    assert not term.rules.exists()


def test_no_limit_differs_from_following_the_school(school):
    term = term_with(school, gaps("school", limit=0))
    set_exception(term, "period_gaps", term.teachers.filter(key="ana"), limit=None)
    assert not setting(term, "period_gaps", *ANA).applies
    assert setting(term, "period_gaps", *BRUNO).applies


def test_layered_exceptions_and_defaults_keep_their_meaning_when_one_field_changes(school):
    term = term_with(
        school,
        gaps("a", ANA, BRUNO, limit=1, weight=Decimal(5)),
        gaps("b", ANA, limit=3),
        gaps("c", limit=4),
        gaps("d", weight=Decimal(7)),
    )
    set_exception(term, "period_gaps", term.teachers.filter(key="ana"), weight=INHERIT)
    set_default(term, "period_gaps", limit=2)
    found = [setting(term, "period_gaps", *who) for who in (ANA, BRUNO, ())]
    assert [(each.limit, each.weight) for each in found] == [(3, 7), (1, 5), (2, 7)]


def test_a_misspelt_field_is_an_error(school):
    with pytest.raises(TypeError, match="limt"):
        set_default(make_term(school), "period_gaps", limt=1)


def test_setting_an_exception_takes_the_same_queries_for_any_number_of_targets(school):
    counts = []
    for name, number in (("2027", 2), ("2028", 50)):
        term = make_term(school, "bilac", name=name)
        contracts = list(term.contracts.all()[:number])
        with CaptureQueriesContext(connection) as queries:
            set_exception(term, "split", contracts, active=False)
        counts.append(len(queries))
    assert counts[0] == counts[1]


@pytest.mark.parametrize("keep", [True, False])
def test_restoring_gives_the_rules_of_a_new_school(school, keep):
    changed = Rule(key="s", kind="split", active=False)
    term = term_with(school, changed, gaps("g", limit=5, required=True), gaps("a", ANA, limit=2))
    restore_defaults(term, keep_exceptions=keep)
    new, restored = (
        Settings(replace(small_school(), rules=NEW_SCHOOL_RULES)),
        Settings(load_school(term)),
    )
    assert [restored.of(kind) for kind in KINDS] == [new.of(kind) for kind in KINDS]
    assert restored.of("period_gaps", ANA).limit == (2 if keep else 0)
