"""The part of `table` for a whole school's archive and a network's ZIP."""

from django.core.files.uploadedfile import SimpleUploadedFile

from tests.exchange.archive.test_bad_files import SAMPLE
from tests.routes.visits import NETWORK_ADMIN, get, post
from timetabling.accounts.models import Role

ARCHIVE_VISITS = [
    get("school_export", Role.EDITOR),
    get("school_json", Role.EDITOR),
    get("school_import", NETWORK_ADMIN),
    post("school_import", NETWORK_ADMIN, lambda w: {"file": SimpleUploadedFile("a.json", SAMPLE)}),
    get("network_pdfs", NETWORK_ADMIN),
    post("network_pdfs", NETWORK_ADMIN, lambda w: {"paper": "a3", "ink": "black"}),
    get("network_pdfs_status", NETWORK_ADMIN),
    get("network_zip", NETWORK_ADMIN),
]
