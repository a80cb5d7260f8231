"""The pages for a round's rules."""

from typing import Any

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from matching_engine import Verdict
from recruitment.common.rule_wording import percentages
from recruitment.common.web.access import SignedInRequest, for_roles, in_round
from recruitment.common.web.navigation import STAFF
from recruitment.common.web.pages import confirm_deletion, post_data, render_page, submit
from recruitment.models import Choice, Part, Rating, Role, Round
from recruitment.rounds import rule_changes
from recruitment.rounds.exception_groups import ExceptionGroup, exception_groups
from recruitment.rounds.forms.rules import ExceptionForm, PartForm, PresetForm, RulesForm, SeedForm
from recruitment.rounds.loading import load_round
from recruitment.rounds.presets import presets
from recruitment.rounds.rule_sentences import summary_context
from recruitment.rounds.rule_store import load_rules


@for_roles(*STAFF, to_change=Role.HR)
@in_round("rules")
def rules_page(request: SignedInRequest, round_: Round) -> HttpResponse:
    data = load_round(round_, round_.applicants.none())
    form = RulesForm(post_data(request), data.rules, round_.decides_by_rule)

    def save(values: dict[str, Any]) -> HttpResponse:
        rule_changes.change_rules(round_, form.changes(), request.user, rescale=values["rescale"])
        back = _saved(request, round_, was_ranked=data.rules.ranked_choices)
        return redirect("positions", round_.pk) if "continue" in request.POST else back

    if response := submit(form, save):
        return response
    shares = percentages(data.rules.parts)
    return render_page(
        request,
        "rounds/rules/page.html",
        _("Rules"),
        form=form,
        rules=data.rules,
        can_edit=round_.is_editable_by(request.user),
        has_positions=bool(data.positions),
        parts=[(part, shares.get(part.name)) for part in round_.parts.all()],
        exceptions=exception_groups(round_),
        **summary_context(round_, data),
    )


def _saved(request: SignedInRequest, round_: Round, was_ranked: bool | None = None) -> HttpResponse:
    """Go back to the rules. If the kind of wishes changed, say what became of those entered."""
    message = _("The rules were saved.")
    if was_ranked is not None and was_ranked != round_.ranked_choices:
        if was_ranked and Choice.objects.filter(position__round=round_).exists():
            message = _(
                "Applicants now give ratings. The choices already entered are kept, and count "
                "again if you switch back."
            )
        elif not was_ranked and Rating.objects.filter(position__round=round_).exists():
            message = _(
                "Applicants now give choices. The ratings already entered are kept, and count "
                "again if you switch back."
            )
    messages.success(request, message)
    return redirect("rules", round_.pk)


def _form_page(
    request: SignedInRequest, template: str, title: str, round_: Round, **context: Any
) -> HttpResponse:
    return render_page(request, template, title, back=reverse("rules", args=[round_.pk]), **context)


@for_roles(Role.HR)
@in_round("rules")
def edit_part(request: SignedInRequest, round_: Round, key: int = 0) -> HttpResponse:
    part = get_object_or_404(round_.parts, pk=key) if key else None
    form = PartForm(post_data(request), load_rules(round_), part)

    def save(values: dict[str, Any]) -> HttpResponse:
        rescale = values["rescale"]
        rule_changes.save_part(round_, part, form.changes(), request.user, rescale=rescale)
        return _saved(request, round_)

    return submit(form, save) or _form_page(
        request,
        "rounds/rules/part.html",
        str(part) if part else _("Add a part of the score"),
        round_,
        form=form,
        delete_url=reverse("delete-part", args=[round_.pk, key]) if part else None,
    )


@for_roles(Role.HR)
@in_round("rules")
def delete_part(request: SignedInRequest, round_: Round, key: int) -> HttpResponse:
    part = get_object_or_404(round_.parts, pk=key)
    marks = part.marks.count()
    only_part = _("The score needs at least one part. Change this one, or add another first.")
    return confirm_deletion(
        request,
        part,
        losses=[
            (_("Marks"), marks),
            (_("Exceptions"), part.exceptions.count()),
            (_("Tie rules"), int(part.tie_order is not None)),
        ],
        delete=lambda: rule_changes.delete_part(round_, part, request.user),
        back=reverse("rules", args=[round_.pk]),
        obstacle=only_part if round_.parts.count() == 1 else None,
        weighty=marks > 0,
        warning=_verdicts_warning(part),
    )


def _verdicts_warning(part: Part) -> str:
    """Say how many people a rejection or an absence in this part keeps out, if it keeps any."""
    barring = part.marks.filter(verdict__in=[Verdict.REJECTED, Verdict.ABSENT])
    if not (people := barring.values("applicant").distinct().count()):
        return ""
    return ngettext(
        "%(count)d person is rejected or absent in this part. Without it they may be placed.",
        "%(count)d people are rejected or absent in this part. Without it they may be placed.",
        people,
    ) % {"count": people}


@for_roles(Role.HR)
@in_round("rules")
def edit_exception(request: SignedInRequest, round_: Round) -> HttpResponse:
    """Add an exception, or change the one that the query's `part` has `at` a position."""
    group = _named_group(request, round_)
    if group is None and "part" in request.GET:
        messages.warning(request, _("This exception has been changed or removed in the meantime."))
        return redirect("rules", round_.pk)
    if group and "remove" in request.POST:
        usual = dict.fromkeys(group.positions)
        rule_changes.set_exceptions(round_, group.part, usual, request.user)
        return _saved(request, round_)
    form = ExceptionForm(post_data(request), round_, load_rules(round_), group)

    def save(values: dict[str, Any]) -> HttpResponse:
        part = group.part if group else values["part"]
        rule_changes.set_exceptions(round_, part, form.terms_by_position(), request.user)
        return _saved(request, round_)

    title = _("Exception for %(part)s") % {"part": group.part} if group else _("Add an exception")
    return submit(form, save) or _form_page(
        request, "rounds/rules/exception.html", title, round_, form=form
    )


def _named_group(request: SignedInRequest, round_: Round) -> ExceptionGroup | None:
    part, at = request.GET.get("part"), request.GET.get("at")
    for group in exception_groups(round_):
        if str(group.part.pk) == part and any(str(each.pk) == at for each in group.positions):
            return group
    return None


@for_roles(Role.HR)
@in_round("rules")
def apply_preset(request: SignedInRequest, round_: Round) -> HttpResponse:
    form = PresetForm(post_data(request))

    def save(values: dict[str, Any]) -> HttpResponse:
        was_ranked = round_.ranked_choices
        rule_changes.apply_preset(round_, presets()[values["preset"]].rules, request.user)
        return _saved(request, round_, was_ranked)

    return submit(form, save) or _form_page(
        request,
        "rounds/rules/preset.html",
        _("Start the rules again from a preset"),
        round_,
        lead=_(
            "It replaces the parts, exceptions, pass marks and tie rules. Positions, applicants, "
            "ratings and choices stay."
        ),
        form=form,
        presets=presets(),
        action=_("Replace the rules"),
    )


@for_roles(Role.HR)
@in_round("rules")
def change_seed(request: SignedInRequest, round_: Round) -> HttpResponse:
    form = SeedForm(post_data(request), {"lottery_seed": round_.lottery_seed})

    def save(values: dict[str, Any]) -> HttpResponse:
        rule_changes.change_rules(round_, {"lottery_seed": values["lottery_seed"]}, request.user)
        return _saved(request, round_)

    return submit(form, save) or _form_page(
        request,
        "common/form_page.html",
        _("Change the lottery seed"),
        round_,
        lead=_(
            "The seed decides every tie that falls by lot, so a new one can change who gets a "
            "seat. The audit trail and the report show that it was changed."
        ),
        form=form,
        action=_("Change the seed"),
    )
