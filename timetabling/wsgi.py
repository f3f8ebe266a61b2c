import gc
import os

from django.core.wsgi import get_wsgi_application
from django.urls import get_resolver

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "timetabling.settings")
application = get_wsgi_application()

# A request holds a term's rows as tens of thousands of short-lived objects. By default, that sets
# off a full garbage collection every few requests, which also walks through all the loaded code.
get_resolver().check()
gc.freeze()
gc.set_threshold(50_000)
