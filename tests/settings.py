"""The real settings on a throwaway data folder, so that tests never touch an installation."""

import atexit
import os
import shutil
import tempfile

os.environ["SINETA_DATA"] = tempfile.mkdtemp(prefix="sineta-tests-")
atexit.register(shutil.rmtree, os.environ["SINETA_DATA"], ignore_errors=True)
for name in ("SINETA_URL", "EMAIL_URL", "REDIS_URL"):
    os.environ.pop(name, None)

from timetabling.settings import *  # noqa: E402, F403
from timetabling.settings import DATA_DIR, DATABASES  # noqa: E402

PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
WHITENOISE_AUTOREFRESH = True  # or every test client would first scan the static folders
if DATABASES["default"]["ENGINE"].endswith("sqlite3"):
    # A file, as in real use: threads and workers can share it.
    DATABASES["default"]["TEST"] = {"NAME": str(DATA_DIR / "test.sqlite3")}
