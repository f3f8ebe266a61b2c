from django.urls import path

from timetabling.solving import views

urlpatterns = [
    path("terms/<int:term_id>/generate/", views.generate, name="generate"),
    path("terms/<int:term_id>/runs/", views.run_list, name="runs"),
    path("terms/<int:term_id>/runs/<int:run_id>/panel/", views.run_panel, name="run_panel"),
    path("terms/<int:term_id>/runs/<int:run_id>/stop/", views.stop, name="stop_run"),
]
