from decimal import Decimal

import pytest

from solver.rules.statements import STATEMENTS
from solver.school import Ref, Rule, Slot
from tests.entry.rules.steps import url
from tests.entry.statements.conftest import tagged_school
from tests.entry.statements.steps import drawn, errors, stored, submit, texts
from tests.schools.factories import make_term

ANA, HEAVY = Ref("teacher", "ana"), Ref("tag", "heavy")
LIMITED = Rule(
    key="r",
    kind="max_daily",
    targets=(HEAVY, ANA),
    parameters={"limit": 2},
    weight=Decimal("0.9975"),
    required=False,
)


def least_for(kind):
    """Enough to fill in the form of any kind."""
    values = {f.name: f.low for f in kind.fields if f.type == "number" and f.default is None}
    values |= {"slots": "[[0, 0, 1]]", "room": "resource:lab"}
    pool = ["tag:heavy", "block:maths-6a#2", "contract:history-6b", "class:6a"]
    usable = [each for each in pool if each.partition(":")[0] in kind.targets]
    return values | {"targets": usable[: kind.least - bool(kind.needs)]}


def test_every_kind_is_offered_added_and_read_back(client, term):
    chooser = client.get(url("statement_kinds", term)).text
    for key, kind in STATEMENTS.items():
        address = url("new_statement", term, key)
        assert address in chooser
        response = submit(client, address, **least_for(kind))
        assert response.status_code == 302, (key, errors(response))
    assert [rule.kind for rule in stored(term)] == list(STATEMENTS)
    sentences = texts(client.get(url("statements", term)), "//*[@id='statements']//li/a")
    assert len(set(sentences)) == len(STATEMENTS)


def test_a_rule_is_stored_as_it_was_filled_in(client, term):
    targets = ["teacher:ana", "tag:heavy", "group:half0"]
    address = url("new_statement", term, "max_daily")
    submit(client, address, targets=targets, limit=2, slots="[[1,0,3]]", importance="high")
    (rule,) = stored(term)
    assert rule.targets == (ANA, HEAVY, Ref("group", "half0"))
    assert rule.parameters == {"limit": 2, "slots": {Slot(1, 0, 3)}}
    assert (rule.required, rule.weight) == (False, 9)


def test_the_sentence_is_shown_before_anything_is_saved(client, term):
    address = url("new_statement", term, "allowed_slots")
    values = {"preview": 1, "slots": "[[0,0,0]]"}
    page = submit(client, address, targets=["teacher:ana"], **values)
    assert "Ana" in page.text and "Monday, period 1" in page.text and "6 lessons" in page.text
    page = submit(client, address, targets=["teacher:ana", "subject:history"], **values)
    assert "No lesson fits" in page.text
    assert "Paint at least one" in submit(client, address, preview=1).text
    assert not stored(term)


@pytest.fixture
def limited(school):
    term = make_term(school, tagged_school(LIMITED))
    return term, url("statement", term, term.rules.get(key="r").pk)


def test_saving_an_untouched_rule_changes_nothing(client, limited):
    term, address = limited
    assert submit(client, address).status_code == 302
    assert stored(term) == [LIMITED] and not term.changes.exists()


def test_a_box_that_is_ticked_by_default_stays_unticked(client, term):
    submit(client, url("new_statement", term, "min_daily"), limit=2, or_none="")
    submit(client, url("statement", term, term.rules.get(kind="min_daily").pk), limit=3)
    assert stored(term)[0].parameters == {"limit": 3, "or_none": 0}


def test_switching_off_keeps_the_weight_and_a_new_importance_replaces_it(client, limited):
    term, address = limited
    submit(client, address, active="")
    assert [(r.active, r.weight) for r in stored(term)] == [(False, LIMITED.weight)]
    submit(client, address, importance="medium")
    assert stored(term)[0].weight == 3
    submit(client, address, weight="4.5")
    assert stored(term)[0].weight == Decimal("4.5")
    submit(client, address, importance="required")
    assert [(r.required, r.weight) for r in stored(term)] == [(True, None)]


def test_a_rule_can_be_widened_to_everyone_and_that_undone(client, limited):
    term, address = limited
    submit(client, address, targets=["teacher:ana"])
    assert stored(term)[0].targets == (ANA,)
    submit(client, address, targets=[], every="class")
    assert [(r.targets, r.parameters["every"]) for r in stored(term)] == [((), "class")]
    client.post(url("undo_last", term))
    assert stored(term)[0].targets == (ANA,)


def test_the_order_of_targets_is_kept_and_can_be_changed(client, term):
    order = ["contract:history-6b", "block:maths-6a#2", "block:maths-6a#1"]
    submit(client, url("new_statement", term, "in_order"), targets=order)
    address = url("statement", term, term.rules.get(kind="in_order").pk)
    assert drawn(client.get(address))["targets"] == order
    submit(client, address, targets=order[::-1])
    assert [":".join(target) for target in stored(term)[0].targets] == order[::-1]


def test_a_copy_starts_as_the_rule_and_leaves_it_alone(client, limited):
    term, _ = limited
    submit(client, url("new_statement", term, "max_daily") + "?like=r", limit=3)
    old, new = stored(term)
    assert old == LIMITED and new.parameters == {"limit": 3}
    assert (new.targets, new.weight) == (old.targets, old.weight)


def test_bad_input_is_named_and_stays_typed(client, term):
    pair = ["contract:maths-6b", "contract:history-6b"]
    for kind, values, reason in (
        ("same_time", {"targets": pair[:1]}, "Choose at least 2"),
        ("same_time", {"targets": [*pair, "teacher:ana"]}, "no longer in the list"),
        ("in_order", {"targets": pair, "first": 2}, "Leave at least one"),
        ("allowed_slots", {"targets": pair, "slots": "[[9,0,0]]"}, "not in the week"),
        ("breaks", {"slots": "[[0,0,0]]", "shape": 1}, "days or shifts have changed"),
        ("max_run", {"targets": pair, "limit": 0}, "greater than or equal to 1"),
        ("max_run", {"limit": 1, "weight": 5}, "has no weight"),
        ("min_periods_between_tags", {"targets": ["class:6a"], "limit": 1}, "one tag, or two"),
    ):
        page = submit(client, url("new_statement", term, kind), **values)
        assert reason in errors(page)
        assert set(drawn(page).get("targets", ())) == {*values.get("targets", ())} - {"teacher:ana"}
    assert not stored(term)


def test_a_colleagues_change_is_not_overwritten(client, client_of, school_admin, limited):
    term, address = limited
    mine = drawn(client.get(address))
    submit(client_of(school_admin), address, limit=4)
    assert client.post(address, mine | {"limit": 1}).status_code == 409
    assert stored(term)[0].parameters == {"limit": 4}


def test_restoring_the_general_rules_keeps_specific_ones(client, limited):
    term, _ = limited
    assert client.post(url("rules_restore", term), {"exceptions": "on"}).status_code == 302
    assert stored(term) == [LIMITED]


def test_a_narrow_grid_shortens_days_only_while_they_can_be_told_apart(client, term):
    for names, short in (
        (["Day 1", "Day 2", "Day 3", "Miércoles", "Day 10"], ["D1", "D2", "D3", "Mié", "D10"]),
        (["Mon A", "Mon B", "Tue A", "Tue B", "Wed A"], None),
    ):
        term.days = [day | {"name": name} for day, name in zip(term.days, names, strict=True)]
        term.save()
        page = client.get(url("new_statement", term, "breaks"))
        assert texts(page, "//*[@class='short']") == (short or names)
