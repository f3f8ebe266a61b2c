from django.urls import path

from timetabling.entry.rules import item_views, views

_PAGE = "terms/<int:term_id>/rules/"

urlpatterns = [
    path(_PAGE, views.rules_page, name="rules"),
    path(_PAGE + "restore/", views.restore_page, name="rules_restore"),
    path(_PAGE + "teacher/<int:teacher_id>/", item_views.teacher_rules, name="teacher_rules"),
    path(_PAGE + "class/<int:class_id>/", item_views.class_rules, name="class_rules"),
    path(_PAGE + "contract/<int:contract_id>/", item_views.contract_rules, name="contract_rules"),
    path(_PAGE + "<slug:rule_kind>/", views.rule_page, name="rule"),
    path(_PAGE + "<slug:rule_kind>/exception/", views.exception_page, name="rule_exception"),
]
