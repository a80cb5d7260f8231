"""Everything that an export says about a decision, apart from its lists."""

from collections import Counter
from dataclasses import dataclass
from datetime import datetime

from django.utils import timezone
from django.utils.translation import gettext as _

from recruitment.claims import claim_sentence, claims_against
from recruitment.exports.present import Present
from recruitment.exports.tables import score_cell
from recruitment.models import Choice, Run
from recruitment.offers import Answer
from recruitment.outcomes.run import OptionOutcome
from recruitment.outcomes.sentences import label
from recruitment.proof_status import proof_statements
from recruitment.snapshot import Snapshot
from recruitment.spreadsheets.output import Cell
from recruitment.what_if import changes_of

Fact = tuple[str, Cell]


def moment(at: datetime) -> str:
    return timezone.localtime(at).strftime("%Y-%m-%d %H:%M %Z")


@dataclass(frozen=True)
class Dossier:
    round_name: str
    made_at: datetime
    history: list[Choice]  # the standing one first, each with its run
    chosen: OptionOutcome  # as signed off
    origin: Snapshot  # before any refill
    present: Present

    @property
    def choice(self) -> Choice:
        return self.history[0]

    def sign_off_facts(self) -> list[Fact]:
        return [
            (_("Round"), self.round_name),
            (_("Signed off"), _option_name(self.choice)),
            (_("By"), self.choice.chosen_by),
            (_("When"), moment(self.choice.chosen_at)),
            (_("Why"), self.choice.reason),
            (_("State as of"), moment(self.made_at)),
        ]

    def figure_facts(self) -> list[Fact]:
        figures = self.present.option.figures
        return [
            (_("Applicants"), figures.applicants),
            (_("Placed"), figures.placed),
            (_("First choices"), figures.first_choices),
            (_("Unplaced"), figures.unplaced),
            (_("Transfers"), figures.transfers),
            (_("Stayers"), figures.stayers),
            (_("Seats"), figures.seats),
            (_("Empty seats"), figures.empty_seats),
            (_("Applicants’ satisfaction, total"), score_cell(figures.applicant_satisfaction)),
            (_("Positions’ satisfaction, total"), score_cell(figures.position_satisfaction)),
            (_("Applicants’ satisfaction, average"), score_cell(figures.applicant_average)),
            (_("Positions’ satisfaction, average"), score_cell(figures.position_average)),
        ]

    def offer_facts(self) -> list[Fact]:
        offers = self.present.offers
        counts = Counter(map(offers.answer, offers.homes))
        counts.update(
            said for (who, at), said in offers.answers.items() if offers.offered.get(who) != at
        )
        return [
            (_("Offers: %(answer)s") % {"answer": a.label}, counts[a]) for a in Answer if counts[a]
        ]

    def changes(self) -> list[str]:
        """Where the decision departs from the round as entered."""
        sentences = [change.text for change in changes_of(self.origin)]
        offers, positions = self.present.offers, self.chosen.run.positions
        pattern = _("The quota of %(position)s went from %(before)d to %(after)d after the offers.")
        for at in offers.added_seats:
            quotas = {"before": offers.quotas[at], "after": offers.quota(at)}
            sentences.append(pattern % {"position": label(positions[at]), **quotas})
        return sentences

    def stability(self) -> str:
        if not claims_against(self.present.option):
            return _(
                "Stable: nobody would rather have a position that has a free seat or would rather "
                "have them, leaving aside declined offers, ruled-out pairs and withdrawals."
            )
        if self.present.altered:
            return _("Not stable: standing offers stay put, which passes over the claims listed.")
        return _("Not stable: a pin passes over the claims listed.")

    def claims(self) -> list[str]:
        option = self.present.option
        return [claim_sentence(option, claim) for claim in claims_against(option)]

    def run_facts(self) -> list[Fact]:
        run, result = self.choice.run, self.chosen.run.result
        data = self.chosen.run.snapshot.data
        settings = data.settings
        search = ", ".join(f"{k} = {v}" for k, v in run.parameters.items() if v is not None)
        return [
            (_("Run"), f"{run.number} ({Run.Purpose(run.purpose).label})"),
            (_("Started by"), f"{run.started_by}, {moment(run.created_at)}"),
            (_("Criteria"), ", ".join(data.criteria)),
            (_("Written weight"), settings.written_weight),
            (_("Interview weight"), settings.interview_weight),
            (_("Rating maximum"), settings.rating_maximum),
            (_("Written maximum"), settings.written_maximum),
            (_("Interview maximum"), settings.interview_maximum),
            (_("Time limit in seconds"), run.seconds),
            (_("Seed"), run.seed),
            (_("Search parameters"), search),
            (_("Iterations"), result.iterations),
            (_("Options found"), len(result.options)),
            *((_("Proof status"), statement) for statement in self._proof()),
        ]

    def _proof(self) -> list[str]:
        run = self.chosen.run
        statements = proof_statements(run.result)
        if not run.snapshot.constraints:
            return statements
        if not run.result.complete:
            statements[0] = _("Other or better options may exist.")
        return [*statements, _("This holds among the matchings that keep the run’s fixed pairs.")]

    def history_facts(self) -> list[Fact]:
        """Earlier sign-offs, the oldest first."""
        facts: list[Fact] = []
        for choice in reversed(self.history[1:]):
            text = _("%(option)s signed off by %(who)s: %(reason)s")
            values = {"option": _option_name(choice), "who": choice.chosen_by}
            facts.append((moment(choice.chosen_at), text % {**values, "reason": choice.reason}))
            if choice.reopened_at and not choice.refilled:
                text = _("Reopened by %(who)s: %(reason)s")
                values = {"who": choice.reopened_by, "reason": choice.reopening_reason}
                facts.append((moment(choice.reopened_at), text % values))
        return facts


def _option_name(choice: Choice) -> str:
    numbers = {"option": choice.option_number, "run": choice.run.number}
    return _("Option %(option)d of run %(run)d") % numbers
