"""Rooms and equipment that lessons compete for."""

from django import forms
from django.db.models import Sum
from django.http import HttpRequest, HttpResponse, QueryDict
from django.shortcuts import get_object_or_404, render
from django.utils.translation import gettext_lazy as _

from solver.validate import MAX_NUMBER
from timetabling.entry.roster.fields import NameField, SavingForm
from timetabling.entry.roster.pages import edit_in_panel, form_view, move_on, posted
from timetabling.entry.saving import editor_view, save
from timetabling.entry.steps import STEPS
from timetabling.schools.editing import Edit
from timetabling.schools.models import Resource, Term
from timetabling.wording import N_


class ResourceForm(SavingForm):
    name = NameField()
    quantity = forms.IntegerField(
        label=_("Quantity"),
        help_text=_("How many can be in use at the same time."),
        min_value=0,
        max_value=MAX_NUMBER,
    )

    def __init__(self, term: Term, resource: Resource, data: QueryDict | None) -> None:
        initial = {"name": resource.name, "quantity": resource.quantity}
        super().__init__(term, data, initial=initial, auto_id="edit_%s" if resource.pk else "id_%s")
        self.resource = resource

    def clean_name(self) -> str:
        others = self.term.resources.exclude(pk=self.resource.pk)
        return self.unused("name", others.values_list("name", flat=True))

    def save(self, edit: Edit) -> None:
        name = self.cleaned_data["name"]
        if self.resource.pk:
            resource = edit.get(Resource, self.resource.pk)
            edit.describe(N_("Changed the resource %(name)s"), name=name)
        else:
            resource = Resource(term=edit.term)
            edit.describe(N_("Added the resource %(name)s"), name=name)
        resource.name, resource.quantity = name, self.cleaned_data["quantity"]
        resource.save()


@form_view
@editor_view
def resources_page(request: HttpRequest, term: Term) -> HttpResponse:
    form = ResourceForm(term, Resource(), posted(request))
    step = request.POST.get("step", "")
    skipped = step in STEPS and not request.POST.get("name", "").strip()
    if skipped or (form.is_valid() and save(request, term, form.save, form)):
        return move_on(term, step, "resources")
    resources = term.resources.annotate(lessons=Sum("contracts__lessons", default=0))
    context = {"term": term, "form": form, "resources": resources.order_by("position", "id")}
    return render(request, "entry/roster/resources.html", context)


@form_view
@editor_view
def edit_resource(request: HttpRequest, term: Term, resource_id: int) -> HttpResponse:
    resource = get_object_or_404(term.resources, pk=resource_id)
    form = ResourceForm(term, resource, posted(request))
    return edit_in_panel(request, form, "resources", "resource", {"resource": resource})
