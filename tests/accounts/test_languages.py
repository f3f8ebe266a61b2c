import gettext

import pytest

from tests import translations
from timetabling.catalogs import compiled_catalogs


def test_every_marked_string_has_a_translation():
    assert translations.missing() == []


def test_no_translation_is_stale_ambiguous_or_broken():
    assert list(translations.catalog_problems()) == []


def test_templates_show_no_unmarked_text():
    assert list(translations.unmarked_text()) == []


def test_the_checks_find_each_kind_of_fault(tmp_path):
    (tmp_path / "views.py").write_text('_("Hi %(name)s"); ngettext_lazy("cat", "cats", 2)')
    (tmp_path / "page.html").write_text(
        '<p title="Tip">{% translate "Done" %} Bare</p>{{ x|default:_("None") }}'
        "{% blocktranslate trimmed %}\n  100% {{ y }}\n{% endblocktranslate %}"
    )
    (tmp_path / "a.po").write_text(
        'msgid "Hi %(name)s"\nmsgstr "Oi %(nome)s"\n\nmsgid "Done"\nmsgstr "Feito"\n\n'
        'msgid "None"\nmsgstr ""\n'
    )
    (tmp_path / "b.po").write_text('msgid "Done"\nmsgstr "Pronto"\n\nmsgid "Old"\nmsgstr "Velho"\n')
    lacking = {message.text for message in translations.missing([tmp_path], tmp_path)}
    assert lacking == {"cat", "None", "100%% %(y)s"}
    placeholders, conflict, stale = translations.catalog_problems([tmp_path], tmp_path)
    assert "placeholders differ" in placeholders
    assert "Pronto" in conflict
    assert "no longer used: 'Old'" in stale
    assert len(list(translations.unmarked_text([tmp_path]))) == 2


def test_catalogs_are_merged_and_follow_their_sources(tmp_path):
    sources = tmp_path / "sources"
    (sources / "pt_BR").mkdir(parents=True)
    (sources / "pt_BR/a.po").write_text(
        'msgid "lesson"\nmsgid_plural "lessons"\nmsgstr[0] "aula"\nmsgstr[1] "aulas"\n'
    )
    for word in ("série", "ano"):
        (sources / "pt_BR/b.po").write_text(f'msgid "grade"\nmsgstr "{word}"\n', encoding="utf-8")
        catalog = gettext.translation("django", compiled_catalogs(tmp_path, sources), ["pt_BR"])
        assert catalog.gettext("grade") == word
        assert [catalog.ngettext("lesson", "lessons", n) for n in (0, 1)] == ["aulas", "aula"]


@pytest.mark.parametrize(
    ("accepted", "heading"),
    [("pt-BR,pt;q=0.9", "Entrar"), ("pt-PT", "Entrar"), ("en-GB", "Sign in"), ("de", "Sign in")],
)
def test_the_browsers_language_is_used(client, editor, accepted, heading):
    page = client.get("/sign-in/", headers={"Accept-Language": accepted}).text
    assert f"<h1>{heading}</h1>" in page


def test_the_switch_overrides_the_browser_and_stays_on_the_page(client, editor):
    assert (
        client.post("/language/", {"language": "pt-br", "next": "/password/"}).url == "/password/"
    )
    page = client.get("/password/", headers={"Accept-Language": "en"}).text
    assert '<html lang="pt-br">' in page
    assert "Esqueceu a senha?" in page
    assert ">English</button>" in page
