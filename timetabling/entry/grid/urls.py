from django.urls import path

from timetabling.entry.grid import views

_PAGE = "terms/<int:term_id>/contracts/"

urlpatterns = [
    path(_PAGE, views.contracts, name="contracts"),
    path(_PAGE + "changes/", views.changes, name="grid_changes"),
    path(_PAGE + "change/", views.change, name="grid_change"),
    path(_PAGE + "cells/<int:subject_id>/<int:class_id>/", views.cell, name="grid_cell"),
    path(_PAGE + "add/<slug:kind>/", views.add, name="grid_add"),
]
