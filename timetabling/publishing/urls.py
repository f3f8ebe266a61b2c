from django.urls import path

from timetabling.publishing import views

urlpatterns = [
    path("terms/<int:term_id>/pdfs/", views.order, name="pdf-order"),
    path("terms/<int:term_id>/pdfs/<int:pdf_id>/", views.status, name="pdf-status"),
    path("terms/<int:term_id>/pdfs/<int:pdf_id>/file/", views.download, name="pdf-download"),
    path("terms/<int:term_id>/print/", views.print_view, name="print"),
]
