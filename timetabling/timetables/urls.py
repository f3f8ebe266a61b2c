from django.urls import path

from timetabling.timetables import views

urlpatterns = [
    path(
        "terms/<int:term_id>/timetables/<int:timetable_id>/restore/",
        views.restore,
        name="timetable-restore",
    ),
]
