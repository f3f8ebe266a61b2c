import pytest

from solver.school import Ref, Rule
from tests.entry.rules.steps import url
from tests.entry.statements.conftest import tagged_school
from tests.entry.statements.steps import stored, texts
from tests.schools.factories import make_term


def _run(key, *targets, limit=2, **fields):
    refs = tuple(Ref(*target.split(":")) for target in targets)
    return Rule(key=key, kind="max_run", targets=refs, parameters={"limit": limit}, **fields)


RULES = (
    _run("ana", "teacher:ana"),
    _run("block", "block:maths-6a#1", required=False),
    _run("tag", "tag:heavy", active=False),
    _run("other-class", "tag:heavy", "class:6b"),
    Rule(key="ends", kind="ends_day", targets=(Ref("contract", "history-6b"),)),
    *(_run(f"bruno{n}", "teacher:bruno", limit=n + 1) for n in range(55)),
)


@pytest.fixture
def term(school):
    return make_term(school, tagged_school(*RULES))


def shown(client, term, **query):
    links = texts(client.get(url("statements", term), query), "//*[@id='statements']//li/a")
    page = client.get(url("statements", term), query).text
    keys = {key for pk, key in term.rules.values_list("pk", "key") if f'id="rule-{pk}"' in page}
    assert len(keys) == len(links)
    return keys


def test_the_list_is_paged_searched_and_filtered(client, term):
    first, second = shown(client, term), shown(client, term, page=2)
    assert len(first) == 50 and first | second == {rule.key for rule in RULES}
    assert shown(client, term, search="HISTORIA 6º") == {"ends"}
    assert shown(client, term, kind="ends_day") == {"ends"}
    assert shown(client, term, state="off") == {"tag"}
    assert shown(client, term, state="preference") == {"block"}
    assert shown(client, term, about="teacher:ana") == {"ana", "block"}
    assert shown(client, term, about="contract:maths-6a") == {"block", "tag"}
    assert not shown(client, term, about="teacher:gone")


def test_ticked_rules_change_together_and_no_others(client, term):
    ticked = term.rules.filter(key__in=["ana", "ends", "meal"]).values_list("pk", flat=True)
    values = {"rules": list(ticked), "action": "importance", "importance": "high"}
    client.post(url("statements", term), values)
    assert set(term.rules.filter(weight=9).values_list("key", flat=True)) == {"ana", "ends"}
    client.post(url("statements", term), values | {"action": "off"})
    assert {r.key for r in stored(term) if r.active is False} == {"ana", "ends", "tag"}


def test_all_that_match_are_deleted_on_every_page_in_one_undoable_step(client, term):
    client.post(url("statements", term) + "?search=bruno+row", {"all": "on", "action": "delete"})
    assert stored(term) == list(RULES[:5])
    client.post(url("undo_last", term))
    assert stored(term) == list(RULES)


def test_with_nothing_ticked_nothing_changes(client, term):
    page = client.post(url("statements", term), {"action": "delete"}, follow=True)
    assert "Tick at least one" in page.text and stored(term) == list(RULES)


def test_a_teacher_and_a_contract_show_their_own_rules(client, term):
    own = "//*[contains(@class, 'own-rules')]//a"
    bruno = client.get(url("teacher_rules", term, term.teachers.get(key="bruno").pk))
    assert len(texts(bruno, own)) == 8 and "Show all 56" in bruno.text
    panel = client.get(url("contract_panel", term, term.contracts.get(key="history-6b").pk))
    (sentence,) = texts(panel, own)
    assert sentence.startswith("História (6º B, Bruno)")
