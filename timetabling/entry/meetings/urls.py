from django.urls import path

from timetabling.entry.meetings import views

_PAGE = "terms/<int:term_id>/meetings/"

urlpatterns = [
    path(_PAGE, views.meetings_page, name="meetings"),
    path(_PAGE + "planning/", views.planning_time, name="planning_time"),
    path(_PAGE + "planning/<int:teacher_id>/", views.teacher_planning, name="teacher_planning"),
]
