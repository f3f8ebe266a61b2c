from django.urls import path

from timetabling.exchange.archive import views

urlpatterns = [
    path("schools/<int:school_id>/export/", views.export_page, name="school_export"),
    path("schools/<int:school_id>/export.json", views.download, name="school_json"),
    path("networks/<int:network_id>/import/", views.import_page, name="school_import"),
]
