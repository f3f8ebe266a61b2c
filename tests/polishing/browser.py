"""What a person does on the timetable page. A slot is `(day, shift, period)`, counted from 0."""

from contextlib import contextmanager

from playwright.sync_api import expect


def cell(page, slot, owner=None):
    """`owner`, such as "class:6a", picks the row in the view of the whole school."""
    within = f'[data-owner="{owner}"]' if owner else "[data-owner]"
    return page.locator(f'{within} td[data-slot="{".".join(map(str, slot))}"]')


def slots_marked(page, selector):
    """Such as `[data-verdict="better"]` or `[data-chain]`, with a lesson in hand."""
    found = page.locator(f"td{selector}").evaluate_all("cells => cells.map(c => c.dataset.slot)")
    return [tuple(map(int, slot.split("."))) for slot in found]


@contextmanager
def saving(page):
    """Wait for what the block does to be saved and drawn."""
    stamp = page.get_attribute("#polish", "data-stamp")
    yield
    expect(page.locator("#polish")).not_to_have_attribute("data-stamp", stamp)
    expect(page.locator("#timetable")).not_to_have_attribute("aria-busy", "true")


def pick_up(page, slot, owner=None):
    cell(page, slot, owner).locator(".lesson").first.click()
    expect(page.locator("#hand")).to_be_visible()


def drag_to(page, source, target):
    """Both are locators."""
    # Near the window's edge a drag scrolls the page, by as much as the machine is slow.
    if target.is_visible():
        target.evaluate("target => target.scrollIntoView({block: 'center'})")
    source.hover()
    page.mouse.down()
    expect(page.locator("#hand")).to_be_visible()
    box = target.bounding_box()
    page.mouse.move(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2, steps=3)
    page.mouse.up()


def drag(page, origin, target, owner=None):
    """Move the lesson or block, confirming a chain if it takes one."""
    with saving(page):
        drag_to(page, cell(page, origin, owner).locator(".lesson").first, cell(page, target, owner))
        if page.is_visible("#hand-confirm"):
            page.click("#hand-confirm")


def drag_anywhere(page):
    """Make some possible move in the week that is shown, and return its two slots."""
    for origin in slots_marked(page, "[data-slot]:has(.lesson)"):
        pick_up(page, origin)
        targets = slots_marked(
            page, '[data-verdict]:not([data-verdict="impossible"], :has(.picked))'
        )
        page.keyboard.press("Escape")
        if targets:
            drag(page, origin, targets[0])
            return origin, targets[0]
    raise AssertionError("No lesson of this week can move")


def undo(page):
    with saving(page):
        page.click("#polish-undo")


def lock(page, name):
    """A day, shift or grade, or the class or teacher that is shown."""
    page.click("#locks-open")
    with saving(page):
        page.locator("#locks").get_by_label(name, exact=True).click()
    page.keyboard.press("Escape")
