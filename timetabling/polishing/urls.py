from django.urls import path

from timetabling.polishing import fixes, views

_DRAFT = "terms/<int:term_id>/timetables/<int:timetable_id>/"

urlpatterns = [
    path(_DRAFT + "marks/", views.marks, name="polish-marks"),
    path(_DRAFT + "fixes/", fixes.fix_this, name="polish-fixes"),
    path(_DRAFT + "move/", views.move, name="polish-move"),
    path(_DRAFT + "pin/", views.pin, name="polish-pin"),
    path(_DRAFT + "lock/", views.lock, name="polish-lock"),
    path(_DRAFT + "undo/", views.undo, name="polish-undo"),
    path(_DRAFT + "redo/", views.redo, name="polish-redo"),
]
