from django import template

from timetabling.accounts.access import networks_of

register = template.Library()
register.filter("administered_networks", networks_of)
