from django.urls import path

from timetabling.entry.statements import electives, list_view, views

_PAGE = "terms/<int:term_id>/rules/specific/"

urlpatterns = [
    path(_PAGE, list_view.statements_page, name="statements"),
    path(_PAGE + "new/", views.kinds_page, name="statement_kinds"),
    path(_PAGE + "new/<slug:rule_kind>/", views.new_statement, name="new_statement"),
    path(_PAGE + "<int:statement_id>/", views.statement_page, name="statement"),
    path(_PAGE + "electives/", electives.electives_page, name="electives"),
]
