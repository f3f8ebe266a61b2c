from lxml import html

from solver.rules.statements import STATEMENTS
from timetabling.schools.store import load_school


def drawn(page):
    """What a browser would send of the rule's form."""
    data = {}
    for name, value in html.fromstring(page.content).get_element_by_id("statement").form_values():
        data.setdefault(name, []).append(value)
    return data


def submit(client, address, **changes):
    return client.post(address, drawn(client.get(address)) | changes)


def stored(term):
    return [rule for rule in load_school(term).rules if rule.kind in STATEMENTS]


def texts(page, path):
    return [
        " ".join(each.text_content().split()) for each in html.fromstring(page.text).xpath(path)
    ]


def errors(page):
    return " ".join(texts(page, "//main//*[@role='alert' or @class='errorlist']"))
