"""A round's outcome with every applicant under a stand-in, for a report without names."""

import re
from copy import copy
from dataclasses import replace
from functools import cache
from itertools import count

from django.utils.crypto import salted_hmac
from django.utils.translation import gettext as _

from recruitment.deciding.offers import Offers
from recruitment.exporting.export_data import ExportData
from recruitment.models import AuditEntry, Round, SignOff
from recruitment.personal_data.mentions import Mentions
from recruitment.personal_data.people import people_of
from recruitment.personal_data.renaming import (
    StandIns,
    renamed_constraints,
    renamed_result,
    renamed_snapshot,
)
from recruitment.results.outcomes import OptionOutcome, RunOutcomes
from recruitment.rounds.snapshot import Snapshot


def without_names(data: ExportData, round_: Round) -> ExportData:
    """Return the data with no applicant's name, identifier or address, even in free text."""
    mentions = Mentions(people_of(round_).values())
    stand_ins = _stand_ins(data.origin.snapshot)

    @cache
    def renamed_run(run: RunOutcomes) -> RunOutcomes:
        snapshot = _nameless_snapshot(run.snapshot, stand_ins, mentions)
        return replace(run, snapshot=snapshot, result=renamed_result(run.result, stand_ins))

    def renamed_option(option: OptionOutcome) -> OptionOutcome:
        return renamed_run(option.run).option(option.number)

    current = data.current
    return replace(
        data,
        round_name=mentions.remove_from(data.round_name),
        contact=mentions.remove_from(data.contact),
        history=[_cleaned_sign_off(each, mentions) for each in data.history],
        runs=[each._replace(outcomes=renamed_run(each.outcomes)) for each in data.runs],
        current=replace(
            current,
            option=renamed_option(current.option),
            signed=tuple(map(renamed_option, current.signed)),
            offers=_renamed_offers(current.offers, stand_ins),
            by_hand=renamed_constraints(current.by_hand, stand_ins),
        ),
        set_aside=[each._replace(applicant=stand_ins[each.applicant]) for each in data.set_aside],
        seed_changes=[_cleaned_entry(each, mentions) for each in data.seed_changes],
        staff={name: mentions.remove_full_names_from(text) for name, text in data.staff.items()},
    )


def _stand_ins(snapshot: Snapshot) -> StandIns:
    """Number the applicants in an order that nobody can work out, the same in every printing.

    No number is used that could be taken for somebody's identifier.
    """
    keys = snapshot.applicant_keys
    shuffled = sorted(keys, key=lambda each: salted_hmac("stand-in", str(keys[each])).digest())
    taken = {digits.lstrip("0") for each in keys for digits in re.findall("[0-9]+", each)}
    numbers = (number for number in count(1) if str(number) not in taken)
    return {each: _("Person %(number)d") % {"number": next(numbers)} for each in shuffled}


def _nameless_snapshot(snapshot: Snapshot, stand_ins: StandIns, mentions: Mentions) -> Snapshot:
    """Rename everybody. Unlike an erasure, this keeps the grounds of exclusions."""
    renamed = renamed_snapshot(snapshot, stand_ins, mentions)
    data, cleaned = renamed.data, cache(mentions.remove_from)
    marks = tuple(
        row._replace(not_eligible=cleaned(original.not_eligible)) if row.not_eligible else row
        for row, original in zip(data.marks, snapshot.data.marks, strict=True)
    )
    positions = tuple(
        each._replace(
            name=mentions.remove_full_names_from(each.name),
            department=mentions.remove_full_names_from(each.department),
        )
        for each in data.positions
    )
    rules = replace(data.rules, lottery_seed=cleaned(data.rules.lottery_seed))
    return replace(renamed, data=replace(data, marks=marks, positions=positions, rules=rules))


def _renamed_offers(offers: Offers, stand_ins: StandIns) -> Offers:
    return replace(
        offers,
        homes={stand_ins[who]: home for who, home in offers.homes.items()},
        offered={stand_ins[who]: at for who, at in offers.offered.items()},
        statuses={(stand_ins[who], at): status for (who, at), status in offers.statuses.items()},
        withdrawn=frozenset(stand_ins[who] for who in offers.withdrawn),
        waiting=frozenset((stand_ins[who], at) for who, at in offers.waiting),
        given_up={stand_ins[who]: earlier for who, earlier in offers.given_up.items()},
        put_back=frozenset(stand_ins[who] for who in offers.put_back),
    )


def _cleaned_sign_off(sign_off: SignOff, mentions: Mentions) -> SignOff:
    cleaned = copy(sign_off)
    cleaned.reason = mentions.remove_from(sign_off.reason)
    cleaned.reason_against_rule = mentions.remove_from(sign_off.reason_against_rule)
    cleaned.reopening_reason = mentions.remove_from(sign_off.reopening_reason)
    return cleaned


def _cleaned_entry(entry: AuditEntry, mentions: Mentions) -> AuditEntry:
    cleaned = copy(entry)
    cleaned.before, cleaned.after = map(mentions.remove_from, (entry.before, entry.after))
    return cleaned
