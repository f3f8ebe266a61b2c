from django.urls import path

from timetabling.entry.panel import views

urlpatterns = [
    path(
        "terms/<int:term_id>/contracts/<int:contract_id>/panel/",
        views.contract_panel,
        name="contract_panel",
    ),
]
