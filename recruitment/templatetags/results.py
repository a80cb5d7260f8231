"""Filters of the results pages."""

from django import template

from recruitment.outcomes.sentences import label

register = template.Library()
register.filter("label", label)
