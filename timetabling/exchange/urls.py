from django.urls import include, path

from timetabling.exchange import exports, imports

urlpatterns = [
    path("", include("timetabling.exchange.archive.urls")),
    path("", include("timetabling.exchange.bundle.urls")),
    path("examples/<slug:key>/", imports.open_example, name="example"),
    path("import/", imports.import_page, name="import"),
    path("terms/<int:term_id>/export/", exports.export_page, name="term_export"),
    path("terms/<int:term_id>/export.xml", exports.download, {"kind": "hop"}, name="term_hop"),
    path("terms/<int:term_id>/export.json", exports.download, {"kind": "json"}, name="term_json"),
]
