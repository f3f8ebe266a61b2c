"""Form fields that offer, and accept, only the items of one term."""

from typing import Any

from django import forms

from timetabling.schools.models import Item, Term


class ItemField(forms.ModelChoiceField):  # type: ignore[type-arg]
    def __init__(self, table: type[Item], **options: Any) -> None:
        options.setdefault("empty_label", "—")
        super().__init__(table.objects.none(), **options)


class ItemsField(forms.ModelMultipleChoiceField):  # type: ignore[type-arg]
    widget = forms.CheckboxSelectMultiple

    def __init__(self, table: type[Item], **options: Any) -> None:
        super().__init__(table.objects.none(), **options)


class TermForm(forms.Form):
    """A form about one term, whose item fields hold that term's items."""

    def __init__(self, term: Term, *arguments: Any, **options: Any) -> None:
        super().__init__(*arguments, **options)
        self.term = term
        for field in self.fields.values():
            if isinstance(field, ItemField | ItemsField) and field.queryset is not None:
                field.queryset = field.queryset.model.of_term(term)
