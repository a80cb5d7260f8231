"""The named values that the workbook and the report list about a sign-off and its runs."""

from typing import NamedTuple

from django.utils.translation import gettext as _
from django.utils.translation import pgettext

from matching_engine.rules import LOTTERY
from recruitment.common.wording import listed, paragraph, time_text
from recruitment.deciding.by_rule import departs_from_rule
from recruitment.exporting.cells import score_cell
from recruitment.exporting.current_placement import CurrentPlacement
from recruitment.exporting.export_data import ExportData, ExportedRun
from recruitment.models import OfferStatus, SignOff
from recruitment.results.proof_status import run_proof
from recruitment.rounds.rule_sentences import rule_sentences
from recruitment.rounds.rules_in_use import in_use_then
from recruitment.spreadsheets.files.output import Cell

Fact = tuple[str, Cell]  # name, value


class Section(NamedTuple):
    title: str
    facts: list[Fact]


def rules_in_words(data: ExportData) -> list[str]:
    """Word the rules that decided. A run that was stored without a seed drew no lots."""
    snapshot = data.current.option.run.snapshot
    draws_lots = bool(snapshot.data.rules.lottery_seed)
    origin = data.runs[0].run
    in_use = in_use_then(origin.round_id, snapshot.data.applicants, origin.created_at)
    by_rule = snapshot.decides_by_rule
    return rule_sentences(snapshot.data, in_use, draws_lots=draws_lots, by_rule=by_rule)


def sign_off_facts(data: ExportData) -> list[Fact]:
    """List who signed off what, when and why, and each refill since."""
    signed = [each for each in data.in_force if each.pk is not None]
    return [
        *(_signed_facts(data, *signed) if signed else []),
        *(_proposal_facts(data) if data.is_draft else []),
        *_departure_facts(data),
        *_rule_change_facts(data),
        (_("State as of"), time_text(data.made_at)),
    ]


def _signed_facts(data: ExportData, first: SignOff, *refills: SignOff) -> list[Fact]:
    return [
        (_("Signed off"), _option_name(first)),
        (_("By"), data.staff[first.chosen_by]),
        (_("When"), time_text(first.chosen_at)),
        (pgettext("a person's reason for a decision", "Why"), first.reason),
        *(
            (_("Refill, %(when)s") % {"when": time_text(each.chosen_at)}, _signed_text(data, each))
            for each in refills
        ),
    ]


def _departure_facts(data: ExportData) -> list[Fact]:
    """Say what the round announced about its choice of option, and why another was taken."""
    facts: list[Fact] = []
    if data.origin.snapshot.decides_by_rule:
        rule = _("The round takes the option best for applicants.")
        facts.append((_("Announced beforehand"), rule))
    why = _("Why another option was taken")
    reason = _("%(option)s: %(reason)s")
    facts += [
        (why, reason % {"option": _option_name(each), "reason": each.reason_against_rule})
        for each in data.in_force
        if each.reason_against_rule
    ]
    if data.is_draft and departs_from_rule(data.current.signed[0]):
        facts.append((why, _("The reason is to be given at the sign-off.")))
    return facts


def _rule_change_facts(data: ExportData) -> list[Fact]:
    """List each time that deciding by rule was announced or withdrawn."""
    facts: list[Fact] = []
    for entry in data.rule_changes:
        text = (
            _("%(who)s announced that the round takes the option best for applicants.")
            if entry.after == "True"
            else _("%(who)s withdrew the rule that the round takes the option best for applicants.")
        )
        facts.append((time_text(entry.at), text % {"who": data.staff[entry.actor]}))
    return facts


def _proposal_facts(data: ExportData) -> list[Fact]:
    return [
        (_("Proposed"), _option_name(data.sign_off)),
        (_("Proposed by"), data.staff[data.sign_off.chosen_by]),
    ]


def figure_facts(current: CurrentPlacement) -> list[Fact]:
    """List the outcome's counts and means, and then how many offers have each status."""
    figures = current.option.figures
    means = {
        _("Mean rating of the newly placed"): current.option.mean_rating,
        _("Mean score of the newly placed"): figures.mean_score,
    }
    return [
        (_("Applicants"), figures.applicants),
        (_("Newly placed"), figures.newly_placed),
        (_("First choices"), figures.first_choices),
        (_("Not placed"), figures.unplaced),
        *([(_("Transfers"), figures.transfers)] if figures.employees else []),
        *([(_("Employees who stay"), figures.stayers)] if figures.incumbents else []),
        (_("Open seats"), figures.open_seats),
        *([(_("Left by transfers"), figures.seats_left_by_transfers)] if figures.employees else []),
        (_("Still free"), figures.free_seats),
        *((name, score_cell(mean)) for name, mean in means.items() if mean is not None),
        *_offer_facts(current),
    ]


def total_facts(current: CurrentPlacement) -> list[Fact]:
    """List the sums by which the matching weighs options, and say what they count."""
    figures = current.option.figures
    how = _(
        "Each person with a position adds to both, on a scale of 10. Somebody who stays adds 10 "
        "for the positions, whatever their marks."
    )
    return [
        (_("Applicants’ satisfaction, total"), score_cell(figures.applicant_satisfaction)),
        (_("Positions’ satisfaction, total"), score_cell(figures.position_satisfaction)),
        ("", how),
    ]


def _offer_facts(current: CurrentPlacement) -> list[Fact]:
    counts = current.offers.tally()
    names = {
        OfferStatus.OPEN: _("Offers without a reply"),
        OfferStatus.ACCEPTED: _("Offers accepted"),
        OfferStatus.DECLINED: _("Offers declined"),
        OfferStatus.TAKEN_BACK: _("Offers taken back"),
        OfferStatus.LAPSED: _("Offers lapsed"),
        OfferStatus.WITHDRAWN: _("People who left the round"),
    }
    return [(name, counts[status]) for status, name in names.items() if counts[status]]


def history_facts(data: ExportData) -> list[Fact]:
    """List the sign-offs that are no longer in force and their reopenings, the oldest first."""
    facts: list[Fact] = []
    for sign_off in data.superseded:
        facts.append((time_text(sign_off.chosen_at), _signed_text(data, sign_off)))
        if sign_off.reopened_at and not sign_off.refilled:
            text = _("Reopened by %(who)s: %(reason)s") % {
                "who": data.staff[sign_off.reopened_by],
                "reason": sign_off.reopening_reason,
            }
            facts.append((time_text(sign_off.reopened_at), text))
    return facts


def lottery_facts(data: ExportData) -> list[Fact]:
    """List the lottery's seed, how to check a draw, and every change of the seed."""
    rules, facts = data.origin.rules, list[Fact]()
    if rules.lottery_seed:
        facts.append((_("Lottery seed"), rules.lottery_seed))
    if LOTTERY in rules.ties:
        facts.append((_("How to check a draw"), _how_to_check_a_draw(data)))
    for entry in data.seed_changes:
        text = _("%(who)s changed the seed from “%(before)s” to “%(after)s”.")
        values = {"who": data.staff[entry.actor], "before": entry.before, "after": entry.after}
        facts.append((time_text(entry.at), text % values))
    return facts


def _how_to_check_a_draw(data: ExportData) -> str:
    method = _(
        "A person’s draw is the SHA-256 of the UTF-8 text “%(seed)s:” followed by their "
        "identifier, with no space or line break. The lower draw wins."
    ) % {"seed": data.origin.rules.lottery_seed}
    if not any(each.lottery_ticket for each in data.origin.applicants.values()):
        return method
    return paragraph(method, _("Somebody whose identifier was changed or erased keeps their draw."))


def run_sections(data: ExportData) -> list[Section]:
    """Say how each run was made and what it proved."""
    return [_run_section(data, each) for each in data.runs]


def _run_section(data: ExportData, exported: ExportedRun) -> Section:
    run, outcomes = exported
    proof = run_proof(outcomes)
    if outcomes.snapshot.constraints:
        proof.append(_("This holds for what the matching was left to decide."))
    labels = {
        "memory_size": _("Memory size"),
        "hmcr": _("HMCR"),
        "par": _("PAR"),
        "bandwidth": _("BW"),
        "iterations": _("Iterations"),
    }
    given = {name: value for name, value in run.parameters.items() if value is not None}
    parameters = (f"{labels.get(name, name)} {value}" for name, value in given.items())
    return Section(
        _("Technical details of matching %(number)d: %(purpose)s")
        % {"number": run.number, "purpose": run.get_purpose_display()},
        [
            (_("Started by"), listed([data.staff[run.started_by], time_text(run.created_at)])),
            (_("Time limit in seconds"), run.seconds),
            (_("Number that starts the search"), run.seed),
            (_("Search parameters"), listed(parameters)),
            (_("Iterations"), outcomes.result.iterations),
            (_("Options found"), len(outcomes.result.options)),
            (_("Proof status"), "\n".join(proof)),
        ],
    )


def _signed_text(data: ExportData, sign_off: SignOff) -> str:
    return _("%(option)s, signed off by %(who)s: %(reason)s") % {
        "option": _option_name(sign_off),
        "who": data.staff[sign_off.chosen_by],
        "reason": sign_off.reason,
    }


def _option_name(sign_off: SignOff) -> str:
    numbers = {"option": sign_off.option_number, "run": sign_off.run.number}
    return _("Option %(option)d of matching %(run)d") % numbers
