"""The time from ordering a PDF until its file is kept, without the wait in the queue.

python -m benchmarks.pdfs [--repeats N] [--cpu]
"""

import argparse
import sys
from datetime import date
from functools import partial
from io import BytesIO
from pathlib import Path
from typing import Any

from PIL import Image

from benchmarks.entry import installation, measure, timing_arguments
from solver.formats import read
from solver.search.options import Options
from solver.search.solve import solve

MANECO = Path(__file__).parents[1] / "timetabling/schools/examples/maneco.xml"
MOST_MS_ONE_CLASS = 1000
MOST_MS_ALL_CLASSES = 6000


def published_maneco() -> Any:
    """With a logo and a public link, so that each page has both pictures."""
    # Their models need Django to be set up.
    from timetabling.accounts.models import Network, School, User
    from timetabling.publishing.logo import set_logo
    from timetabling.publishing.versions import publish
    from timetabling.schools.models import Term
    from timetabling.schools.store import save_school
    from timetabling.sharing.models import PublicLink
    from timetabling.timetables.store import save_draft

    school = School.objects.create(network=Network.objects.create(name="Rede"), name="Maneco")
    term, data = Term.objects.create(school=school, name="2027"), read(MANECO.read_bytes()).school
    save_school(term, data)
    timetable = solve(data, {}, Options(iterations=3000, seed=1)).timetable
    draft = save_draft(term, data, timetable, revision=term.revision)
    Image.effect_mandelbrot((600, 600), (-2, -1.5, 1, 1.5), 100).save(logo := BytesIO(), "PNG")
    set_logo(school, logo.getvalue())
    PublicLink.objects.create(school=school)
    author = User.objects.create_user("ana@example.org", None, name="Ana")
    return publish(draft, term.revision, date(2027, 2, 1), author)


def forget_layouts() -> None:
    from timetabling.publishing.paper import lettering, markup, page, pictures

    texts = (lettering.fit, lettering.ems, page._placed, markup._svg_text)
    for remembered in (*texts, markup._outline, pictures.qr_picture):
        remembered.cache_clear()


def make(version: Any, key: str) -> int:
    """As a worker does for a school that it has not printed before."""
    from timetabling.publishing.models import Pdf
    from timetabling.publishing.tasks import render_pdf

    forget_layouts()
    pdf = version.pdfs.create(
        term=version.term, kind="class", key=key, language="pt-br", site="https://example.org"
    )
    render_pdf(pdf.pk)
    return len(Pdf.objects.get(pk=pdf.pk, state=Pdf.State.READY).content)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    arguments, clock = timing_arguments(parser, repeats=5)
    with installation():
        version = published_maneco()
        keys = list(version.term.classes.values_list("key", flat=True))
        met = [
            measure(name, partial(make, version, key), most, arguments.repeats, clock)
            for name, key, most in (
                ("Maneco, one class", keys[0], MOST_MS_ONE_CLASS),
                (f"Maneco, {len(keys)} classes", "", MOST_MS_ALL_CLASSES),
            )
        ]
    return 0 if all(met) else 1


if __name__ == "__main__":
    sys.exit(main())
