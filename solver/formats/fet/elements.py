"""Values of FET's elements, under one spelling for all of its versions."""

from collections import defaultdict
from decimal import Decimal, InvalidOperation

from lxml import etree

from solver.formats.xml_tree import Element, error_at, name_of

_FIELD_NAMES = {
    "Teacher_Name": "Teacher",
    "Subject_Name": "Subject",
    "Students_Name": "Students",
    "Activity_Tag_Name": "Activity_Tag",
    "Subject_Tag": "Activity_Tag",
    "Subject_Tag_Name": "Activity_Tag",
    "Preferred_Day": "Day",
    "Preferred_Hour": "Hour",
    "Preferred_Starting_Day": "Day",
    "Preferred_Starting_Hour": "Hour",
    "Selected_Day": "Day",
    "Selected_Hour": "Hour",
    "Preferred_Room": "Room",
    "Adjacent_If_Broken": "Consecutive_If_Same_Day",
    "Max_Hours_Daily": "Maximum_Hours_Daily",
    "MaxHoursDaily": "Maximum_Hours_Daily",
    "MinHoursDaily": "Minimum_Hours_Daily",
}
_NO_MEANING = ("Comments", "Permanently_Locked")
_FLAGS = {"true": True, "yes": True, "1": True, "false": False, "no": False, "0": False}
_LONGEST_NUMBER = 9


def add(parent: Element, name: str, **fields: object) -> Element:
    """Appends an element. A list repeats its field, and a dict nests."""
    element = etree.SubElement(parent, name)
    for field, value in fields.items():
        for each in value if isinstance(value, list) else [value]:
            if isinstance(each, dict):
                add(element, field, **each)
            else:
                text = str(each).lower() if isinstance(each, bool) else str(each)
                etree.SubElement(element, field).text = text
    return element


def exact_text(element: Element) -> str:
    """FET tells names apart by every space, so none is dropped."""
    return (element.text or "") + "".join(inner.tail or "" for inner in element)


class Fields:
    """An element's children by name. Errors give the line."""

    def __init__(self, element: Element) -> None:
        self.element = element
        self._values: dict[str, list[Element]] = defaultdict(list)
        self.nested: list[Element] = []  # children with children of their own
        self._asked = set(_NO_MEANING)
        for inner in element.iterchildren("*"):
            if len(inner) and next(inner.iterchildren("*"), None) is not None:
                self.nested.append(inner)
            else:
                name = name_of(inner)
                self._values[_FIELD_NAMES.get(name, name)].append(inner)

    def unread(self) -> list[str]:
        """The fields that say something and were never asked for."""
        names = [n for n in self._values if n not in self._asked and not n.startswith("Number_of")]
        return [name for name in names if any(exact_text(e).strip() for e in self._values[name])]

    def texts(self, name: str) -> list[str]:
        self._asked.add(name)
        return [text for each in self._values.get(name, ()) if (text := exact_text(each))]

    def text(self, name: str) -> str:
        return next(iter(self.texts(name)), "")

    def required(self, name: str) -> str:
        if not (text := self.text(name)):
            raise error_at(self.element, "missing_element", name=name, parent=name_of(self.element))
        return text

    def place_of(self, name: str, text: str) -> Element:
        found = self._values.get(name, ())
        return next((each for each in found if exact_text(each) == text), self.element)

    def numbers(self, name: str) -> list[int]:
        return [self._whole(name, text) for text in self.texts(name)]

    def number(self, name: str, default: int | None = None) -> int:
        if default is not None and not self.text(name).strip():
            return default
        return self._whole(name, self.required(name))

    def _whole(self, name: str, text: str) -> int:
        digits = text.strip()
        if not (digits.isascii() and digits.isdigit() and len(digits) <= _LONGEST_NUMBER):
            raise error_at(self.place_of(name, text), "not_a_number", name=f"<{name}>", found=text)
        return int(digits)

    def flag(self, name: str, *, default: bool) -> bool:
        text = self.text(name)
        if not (word := text.strip().lower()):
            return default
        if word not in _FLAGS:
            raise error_at(self.place_of(name, text), "not_a_flag", name=f"<{name}>", found=text)
        return _FLAGS[word]

    def percentage(self) -> Decimal:
        text = self.text("Weight_Percentage")
        try:
            value = Decimal(text.strip() or 100)
            if 0 <= value <= 100:
                return value
        except InvalidOperation:
            pass
        raise error_at(self.place_of("Weight_Percentage", text), "fet_bad_weight", found=text)
