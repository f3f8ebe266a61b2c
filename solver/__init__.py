"""Sineta's timetabling engine. It never imports Django or Celery.

Every module here is private to Sineta and may change in any release. Programs use the `sineta`
command and the file formats, which are stable.
"""

__all__: list[str] = []
