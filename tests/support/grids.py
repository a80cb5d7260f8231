"""Saving cells as a grid's page does."""

from django.urls import reverse

from tests.support.rounds import applicant, position


def save(client, url, cells):
    return client.post(url, cells, content_type="application/json")


def ratings_url(round_, who):
    return reverse("rating-grid", args=[round_.pk, applicant(round_, who).pk])


def marks_url(round_, where):
    return reverse("mark-grid", args=[round_.pk, position(round_, where).pk])


def rating_key(round_, where, criterion):
    row = position(round_, where).pk if where else 0
    return f"{row}:{round_.criteria.get(name=criterion).pk}"


def mark_key(round_, who, column):
    return f"{applicant(round_, who).pk}:{column}"


def rows_of(response):
    """By heading: the cells' texts, then the readouts'."""
    return {
        row.heading: [box.text for box in row.boxes] + [readout.text for readout in row.readouts]
        for row in response.context["rows"]
    }
