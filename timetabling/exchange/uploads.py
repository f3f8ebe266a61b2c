from django.core.files.uploadhandler import FileUploadHandler

MAX_UPLOAD_MB = 20
MAX_UPLOAD_BYTES = MAX_UPLOAD_MB * 2**20


class DiscardExcess(FileUploadHandler):
    """Keeps just enough of an oversized file for its form to refuse it, so no disk fills up."""

    def receive_data_chunk(self, raw_data: bytes, start: int) -> bytes | None:
        return raw_data if start <= MAX_UPLOAD_BYTES else None

    def file_complete(self, file_size: int) -> None:
        return None
