import json
from dataclasses import replace

import pytest

from solver.diagnose.counting import count_causes
from solver.diagnose.edits import Edit, Fix
from solver.rules.model import build_model
from solver.school import Ref, Resource, Rule, Slot
from tests.checking.schools import short_of_periods
from tests.checking.steps import HTMX, apply, causes, check_page, fixes, parsed, verdict
from tests.diagnose.test_stated_rules import CONTRADICTIONS
from tests.schools.factories import make_term
from timetabling.checking.fixes import token_for
from timetabling.entry.meetings.changes import set_planning_share
from timetabling.schools.editing import editing
from timetabling.schools.store import load_school

MATHS = Ref("contract", "maths-6a")


def notice(response):
    return json.loads(response["Sineta-Notice"])


def test_each_offered_fix_removes_its_cause_and_can_be_undone(client, school):
    term = make_term(school, short_of_periods(ana=5))
    before = load_school(term)
    offered = len(fixes(check_page(client, term)))
    assert offered
    for number in range(offered):
        response = apply(client, term, fixes(check_page(client, term))[number])
        assert not causes(parsed(response))
        assert "Ana" in notice(response)["text"]
        client.post(notice(response)["undo_url"], headers=HTMX)
        assert load_school(term) == before
    assert verdict(check_page(client, term)) == "impossible"


def test_a_fix_is_refused_after_any_change_to_the_term(client, school, school_admin):
    term = make_term(school, short_of_periods(ana=5))
    token = fixes(check_page(client, term))[0]
    with editing(term, school_admin, seen=None) as edit:
        edit.describe("More lessons")
        term.contracts.filter(key=MATHS.key).update(lessons=4)
    changed = load_school(term)
    response = apply(client, term, token)
    assert response.status_code == 422
    assert "has changed since" in notice(response)["text"]
    assert load_school(term) == changed
    assert "7" in causes(parsed(response))[0]


def test_a_fix_holds_only_for_its_own_term(client, school):
    term, twin = (make_term(school, short_of_periods(ana=5), name=name) for name in "AB")
    for token in (fixes(check_page(client, twin))[0], "", "nonsense"):
        assert apply(client, term, token).status_code == 422
    assert not term.changes.exists()


@pytest.mark.parametrize(
    "step",
    [
        Edit("free", Ref("teacher", "ana"), slots=(Slot(0, 0, 1), Slot(1, 0, 1))),
        Edit("unpin", MATHS, slots=(Slot(0, 0, 0),)),
        Edit("limit", MATHS, rule="daily_limit", value=3),
        Edit("prefer", MATHS, rule="daily_limit"),
        Edit("suggest", MATHS),
        Edit("quantity", Ref("resource", "lab"), value=2),
        Edit("drop", MATHS, value=2),
    ],
    ids=lambda step: step.action,
)
def test_the_term_ends_up_as_the_school_on_which_the_fix_was_tried(client, school, step):
    data = short_of_periods(ana=5)
    maths, *others = data.contracts
    pinned = frozenset({Slot(0, 0, 0)})
    maths = replace(maths, blocks=(2, 1), blocks_required=True, fixed=pinned, resources={"lab": 1})
    both = (MATHS, Ref("contract", "maths-6b"))
    data = replace(
        data,
        resources=(Resource(key="lab", name="Lab"),),
        contracts=(maths, *others),
        rules=(Rule(key="two", kind="daily_limit", targets=both, parameters={"limit": 2}),),
    )
    term, fix = make_term(school, data), Fix((step,))
    assert apply(client, term, token_for(term, fix)).status_code == 200
    saved, tried = load_school(term), fix.apply(data)
    assert replace(saved, name="", rules=()) == replace(tried, rules=())
    assert build_model(saved).rows == build_model(tried).rows
    assert len(term.changes.get().touched) <= 2


def test_planning_time_that_a_fix_shortens_stays_short(client, school, editor):
    term = make_term(school)
    with editing(term, editor, seen=None) as edit:
        set_planning_share(edit, 50)
    planning = term.contracts.get(planning_time=True, teachers__key="ana")
    assert planning.lessons == 3
    fix = Fix((Edit("drop", Ref("contract", planning.key), value=2),))
    apply(client, term, token_for(term, fix))
    assert load_school(term).contract[planning.key].lessons == 2


@pytest.mark.parametrize(
    "name", ["two a day", "too few days", "one start for two", "more blocks than periods"]
)
def test_a_stated_rule_is_linked_and_eased_as_it_was_tried(client, school, name):
    term = make_term(school, CONTRADICTIONS[name][0])
    before, page = load_school(term), check_page(client, term)
    for key in before.rule:
        link, *_ = page.xpath(f"//a[contains(@href, '?key={key}')]/@href")
        assert client.get(link, follow=True).status_code == 200
    for number, fix in enumerate(count_causes(before)[0].fixes):
        response = apply(client, term, fixes(check_page(client, term))[number])
        assert not causes(parsed(response))
        assert load_school(term) == fix.apply(before)
        client.post(notice(response)["undo_url"], headers=HTMX)
        assert load_school(term) == before
