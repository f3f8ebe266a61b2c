import subprocess
import sys

from tests.support.sineta import clean_environment

LOAD_EVERY_VIEW = """
import sys, django.urls, timetabling.launcher.web
django.urls.reverse("healthz")
print(*sys.modules)
"""


def test_the_web_server_loads_none_of_numba_ortools_and_weasyprint(tmp_path):
    environment = clean_environment() | {"SINETA_DATA": str(tmp_path)}
    output = subprocess.check_output([sys.executable, "-c", LOAD_EVERY_VIEW], env=environment)

    loaded = set(output.decode().split())
    assert "timetabling.solving.views" in loaded
    assert not {"numba", "ortools", "weasyprint"} & loaded
