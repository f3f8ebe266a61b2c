"""The ZIP archive that an XLSX or ODS file is."""

import io
import zipfile

from solver.errors import InputError

MAX_UNPACKED_BYTES = 200 * 2**20
ZIP_MARK = b"PK\x03\x04"


def member_names(data: bytes) -> set[str]:
    return {member.filename for member in _members(data)}


def check_unpacked_size(data: bytes) -> None:
    """The directory's sizes can be trusted: `zipfile` never unpacks more than they say."""
    if sum(member.file_size for member in _members(data)) > MAX_UNPACKED_BYTES:
        raise InputError("unpacks_too_large", values={"most": MAX_UNPACKED_BYTES // 2**20})


def _members(data: bytes) -> list[zipfile.ZipInfo]:
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            return archive.infolist()
    except (zipfile.BadZipFile, NotImplementedError, ValueError, OSError):
        raise InputError("damaged_workbook") from None
