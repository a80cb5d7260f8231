"""The links as a workbook for a mail merge, and as slips to print.

Each order has the arguments `site`, and for slips those of `slip_links`. The links exist already.
"""

from django.db.models import QuerySet
from django.template.loader import render_to_string
from django.utils.translation import gettext as _

from recruitment.common.wording import deadline_text
from recruitment.models import Link, Organisation, Round
from recruitment.portal.qr_codes import qr_svg
from recruitment.portal.reach import Reach, reach_of
from recruitment.prepared_files.kinds import File, FileOrder, Page
from recruitment.scoring.namesakes import namesake_notes
from recruitment.spreadsheets.files.output import XLSX_TYPE, OutputSheet, workbook_bytes

SLIPS_AT_ONCE = 2000  # over 300 sheets, and about as much as a browser will print


def links_workbook(order: FileOrder) -> File:
    site = order.arguments["site"]
    header = [
        _("Applicant"),
        _("Name"),
        _("Email"),
        _("Link"),
        _("Closing date"),
        _("Current position"),
    ]
    warnings = []
    if reach_of(site) is Reach.THIS_COMPUTER:
        header.append(_("Warning"))
        warnings.append(
            _(
                "Do not send this link: it opens only on the computer that runs Rightseat. Ask "
                "your admin to set RIGHTSEAT_URL, then download the links again."
            )
        )
    rows = (
        [
            link.applicant.identifier,
            link.applicant.name,
            link.applicant.email,
            site + link.get_absolute_url(),
            deadline_text(link.closing_date) if link.closing_date else "",
            str(link.applicant.current_position or ""),
            *warnings,
        ]
        for link in order.counted(_loaded(_links_of(order.round), order.round))
    )
    content = workbook_bytes([OutputSheet(_("Links"), header, rows, text_columns=[0])])
    return File(content, f"{order.round.name} - {_('Links')}.xlsx", XLSX_TYPE)


def slip_links(order: FileOrder) -> QuerySet[Link]:
    """List the links to print: one `applicant`'s, those `without_email`, or all."""
    links = _links_of(order.round)
    if key := order.arguments["applicant"]:
        return links.filter(applicant=key)
    return links.filter(applicant__email="") if order.arguments["without_email"] else links


def slips_page(order: FileOrder) -> Page:
    """Make the next part of the slips: those of the applicants whose keys come `after` one."""
    site, chosen = order.arguments["site"], slip_links(order)
    links = _loaded(
        chosen.filter(applicant__gt=order.arguments["after"])[:SLIPS_AT_ONCE], order.round
    )
    urls = [site + link.get_absolute_url() for link in links]
    codes = [qr_svg(url) for url in order.counted(urls)]
    notes = namesake_notes(order.round, [link.applicant for link in links])
    slips = [
        (link, url, code, notes.get(link.applicant_id))
        for link, url, code in zip(links, urls, codes, strict=True)
    ]
    shown = {"slips": slips, "round": order.round, "organisation": Organisation.current()}
    total, without_email = chosen.count(), chosen.filter(applicant__email="").count()
    before = chosen.filter(applicant__lte=order.arguments["after"]).count()
    context = {
        "section": "links",
        "site": site,
        "reach": reach_of(site),
        "first": before + 1,
        "last": before + len(links),
        "total": total,
        "last_key": links[-1].applicant_id if links else None,
        "only": "no-email" if order.arguments["without_email"] else "",
        "without_email": without_email if without_email < total else 0,
    }
    body = render_to_string("portal/slip_list.html", shown)
    return Page(body.encode(), "portal/slips.html", context)


def _links_of(round_: Round) -> QuerySet[Link]:
    return Link.objects.filter(applicant__round=round_, revoked=False).order_by("applicant")


def _loaded(links: QuerySet[Link], round_: Round) -> list[Link]:
    """Load the links with their applicants, who all share the one round."""
    loaded = list(links.select_related("applicant__current_position"))
    for link in loaded:
        link.applicant.round = round_
    return loaded
