"""Writing HOP XML: a timetable goes into the file that the school came from, or into a new one."""

from lxml import etree

from solver.formats.document import Document, Written
from solver.formats.hop.builder import build, contract_ids
from solver.formats.hop.losses import losses
from solver.formats.hop.reader import by_id
from solver.formats.text import decode
from solver.formats.xml_tree import Element, children, parse_xml, serialize
from solver.school import School, Slot, Timetable


def write_hop(school: School, timetable: Timetable, original: Document | None) -> Written:
    if original and _same_in_hop(school, original.school):
        root = parse_xml(decode(original.source))
    else:
        root = build(school)
    elements, ids = by_id(root, "contract"), contract_ids(school)
    for contract in school.tasks:
        flexible = timetable.get(contract.key, frozenset()) - contract.fixed
        _set_flexible(elements[ids[contract.key]], sorted(flexible))
    return Written(serialize(root), losses(school))


def _same_in_hop(school: School, other: School) -> bool:
    return school == other or serialize(build(school)) == serialize(build(other))


def _set_flexible(contract: Element, slots: list[Slot]) -> None:
    namespace = str(contract.tag).removesuffix("contract")
    wrappers = children(contract, "flexibleAllocations")
    for wrapper in wrappers:
        for allocation in children(wrapper, "flexibleAllocation"):
            wrapper.remove(allocation)
        if not len(wrapper) and not (wrapper.text or "").strip():
            wrapper.text = None
    if not slots:
        return
    if wrappers:
        wrapper = wrappers[0]
    else:
        wrapper = etree.SubElement(contract, namespace + "flexibleAllocations")
        wrapper.tail, contract[-2].tail = contract[-2].tail, _margin(contract) or None
    for slot in slots:
        allocation = etree.SubElement(wrapper, namespace + "flexibleAllocation")
        for name, value in slot._asdict().items():
            etree.SubElement(allocation, namespace + name).text = str(value)
    if indent := _margin(contract).rpartition("\n")[2]:
        depth = 3  # instance, contracts, contract
        etree.indent(wrapper, space=indent[: max(1, len(indent) // depth)], level=depth)


def _margin(contract: Element) -> str:
    """The white space that the file puts before each of a contract's elements."""
    return contract.text if contract.text and contract.text.isspace() else ""
