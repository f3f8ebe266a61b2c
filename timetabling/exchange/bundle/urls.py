from django.urls import path

from timetabling.exchange.bundle import views

urlpatterns = [
    path("networks/<int:network_id>/pdfs/", views.page, name="network_pdfs"),
    path("networks/<int:network_id>/pdfs/status/", views.status, name="network_pdfs_status"),
    path("networks/<int:network_id>/pdfs.zip", views.download, name="network_zip"),
]
