from django.urls import path

from timetabling.timetables import fairness, views

_ONE = "terms/<int:term_id>/timetables/<int:timetable_id>"

urlpatterns = [
    path("terms/<int:term_id>/drafts/", views.drafts, name="drafts"),
    path("terms/<int:term_id>/compare/", views.compare, name="compare"),
    path(f"{_ONE}/fairness/", fairness.fairness, name="fairness"),
    path(f"{_ONE}/restore/", views.restore, name="timetable-restore"),
    path(f"{_ONE}/copy/", views.copy, name="timetable-copy"),
    path(f"{_ONE}/rename/", views.rename, name="timetable-rename"),
    path(f"{_ONE}/delete/", views.delete, name="timetable-delete"),
]
