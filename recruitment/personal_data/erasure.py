"""Erasing one applicant from the tables, or anonymising a whole round.

Past runs keep every score and placement under a stand-in such as `anon-17`, so no total changes.
Pages go through `erasure_job`, which plans beforehand and also clears SQLite's files.
"""

from django.db import connection
from django.db.models import CharField, Q, QuerySet, Value
from django.db.models.functions import Cast, Concat
from django.utils import timezone
from django.utils.translation import gettext as _

import matching_engine as engine
from matching_engine.precedence import lottery_ticket
from recruitment.audit.recording import record
from recruitment.common.refusal import Refusal
from recruitment.deciding.link_replies import drop_waiting_reply
from recruitment.models import (
    Action,
    Applicant,
    Exclusion,
    Import,
    Link,
    Remark,
    Round,
    Run,
    Search,
    User,
)
from recruitment.models.audit import entries_of
from recruitment.personal_data.free_texts import (
    audit_text_changes,
    clean_round_texts,
    scrub_entries,
)
from recruitment.personal_data.mentions import GAP
from recruitment.personal_data.plan import ErasurePlan, plan_erasure
from recruitment.personal_data.tickets import stand_in_tickets
from recruitment.prepared_files.store import discard_files_of
from recruitment.rounds.editing import locking


def erase_applicant(
    round_: Round, key: int, actor: User | None, plan: ErasurePlan | None = None
) -> None:
    """Delete and erase an applicant, and any deleted records of the same person in the round."""
    with locking(round_):
        plan = _current_plan(round_, key, plan)
        if applicant := round_.applicants.filter(pk=key).first():
            drop_waiting_reply(round_, key, actor)  # so that the audit trail and report tell of it
            record(Action.APPLICANT_DELETED, actor, round_, applicant=applicant)
            applicant.delete()
            # A signed-off run stays current; reopening the round puts it out of date.
            if not round_.signed_off:
                round_.revision += 1
                round_.save(update_fields=["revision"])
        _remove_traces(round_, plan, Q(applicant_key__in=plan.keys))
        stand_in = Applicant(pk=key, identifier=f"{plan.prefix}{key}")
        record(Action.APPLICANT_ERASED, actor, round_, applicant=stand_in)


def anonymise_round(round_: Round, actor: User | None, plan: ErasurePlan | None = None) -> None:
    """Replace every applicant's identity with a stand-in. The round must be signed off."""
    with locking(round_):
        refuse_open_round(round_)
        plan = _current_plan(round_, None, plan)
        Exclusion.objects.filter(applicant__round=round_).update(reason=GAP)
        Remark.objects.filter(applicant__round=round_).delete()
        _remove_traces(round_, plan, Q(applicant_key__isnull=False))
        _replace_tickets(round_)
        stand_in = _stand_in_expression(plan.prefix, "pk")
        round_.applicants.update(identifier=stand_in, name="", email="")
        Link.objects.filter(applicant__round=round_).delete()
        round_.anonymised_at, round_.retention_warned_at = timezone.now(), None
        round_.save(update_fields=["anonymised_at", "retention_warned_at"])
        record(Action.ROUND_ANONYMISED, actor, round_)


def refuse_open_round(round_: Round) -> None:
    if not round_.signed_off:
        raise Refusal(_("Only a round that is signed off can be anonymised."))


def unsaved_uploads(round_: Round) -> QuerySet[Import]:
    """Return the unsaved imports that may name its applicants: its own, and those of no round."""
    return Import.objects.filter(Q(round=round_) | Q(round=None)).exclude(
        status=Import.Status.SAVED
    )


def _current_plan(round_: Round, key: int | None, plan: ErasurePlan | None) -> ErasurePlan:
    return plan if plan and plan.is_current(round_) else plan_erasure(round_, key)


def _replace_tickets(round_: Round) -> None:
    """Fix everybody's place in the draw, which would otherwise change with their identifier."""
    rows = list(round_.applicants.values_list("pk", "identifier", "lottery_ticket"))
    tickets = {
        who: lottery_ticket(engine.Applicant(who, lottery_ticket=ticket), round_.lottery_seed)
        for _key, who, ticket in rows
    }
    stand_ins = stand_in_tickets(tickets, tickets.keys())
    with connection.cursor() as cursor:  # bulk_update would hold the lock for seconds
        cursor.executemany(
            f"UPDATE {Applicant._meta.db_table} SET lottery_ticket = %s WHERE id = %s",
            [(stand_ins[who], key) for key, who, _ticket in rows],
        )


def _remove_traces(round_: Round, plan: ErasurePlan, their_entries: Q) -> None:
    """Remove the plan's people from runs, texts, the audit trail, imports and prepared files.

    Call with the round locked. The applicants' own rows are left to the caller.
    """
    for run_key, cleaned in plan.runs.items():
        Run.objects.filter(pk=run_key).update(**cleaned)
    clean_round_texts(round_, plan.mentions)
    _clean_audit_trail(round_, plan, their_entries)
    Search.objects.filter(run__round=round_).delete()
    (unsaved_uploads(round_) | round_.imports.all()).only("pk").delete()
    discard_files_of(round_)


def _stand_in_expression(prefix: str, key_column: str) -> Concat:
    """Return the SQL expression for a row's stand-in: the prefix, then the applicant's key."""
    return Concat(Value(prefix), Cast(key_column, CharField()))


def _clean_audit_trail(round_: Round, plan: ErasurePlan, their_entries: Q) -> None:
    entries = entries_of(round_)
    scrub_entries(entries, plan.audit_texts)
    since_the_plan = entries.filter(pk__gt=plan.last_entry)
    scrub_entries(entries, audit_text_changes(since_the_plan, plan.mentions))
    theirs = entries.filter(their_entries)
    theirs.scrub(applicant=_stand_in_expression(plan.prefix, "applicant_key"))
    renamings = Q(action=Action.APPLICANT_CHANGED) & ~Q(detail="current_position")
    on_the_person = Q(action__in=[Action.EXCLUSION_CHANGED, Action.REMARK_CHANGED])
    theirs.filter(renamings | on_the_person).scrub(before="", after="")
