"""Everything that a worker does: the kinds of job, and the chores that it repeats."""

from collections.abc import Callable

from recruitment.importing.processing import IMPORT_JOB
from recruitment.importing.saving import delete_abandoned_drafts
from recruitment.importing.uploads import delete_old_imports
from recruitment.jobs.kinds import JobKind
from recruitment.mail.queue import drop_obsolete_emails
from recruitment.personal_data.erasure_job import ERASURE_JOB
from recruitment.personal_data.retention import SECONDS_BETWEEN_CHECKS
from recruitment.personal_data.retention_check import check_retention
from recruitment.portal.emails import EMAIL_JOB
from recruitment.prepared_files.making import FILE_JOB
from recruitment.prepared_files.store import remove_expired_files
from recruitment.rounds.deletion import DELETION_JOB
from recruitment.rounds.stale_pairs import PAIRS_JOB
from recruitment.scoring.shortlist_tasks import SHORTLIST_JOB
from recruitment.solving.decoded_runs import release_dropped_runs
from recruitment.solving.freezing import FREEZE_JOB
from recruitment.solving.pair_tables import PAIR_TABLE_JOB
from recruitment.solving.searching import SEARCH_JOB

JOB_KINDS: list[JobKind] = [
    PAIR_TABLE_JOB,
    EMAIL_JOB,
    FREEZE_JOB,
    SEARCH_JOB,
    FILE_JOB,
    IMPORT_JOB,
    ERASURE_JOB,
    PAIRS_JOB,
    SHORTLIST_JOB,
    DELETION_JOB,
]

# Each with the seconds between two calls. Every worker does them all, so they claim nothing:
# a chore is short, and does no harm when two do it at once.
CHORES: list[tuple[Callable[[], object], float]] = [
    (drop_obsolete_emails, 30),
    (remove_expired_files, 60),
    (delete_old_imports, 60),
    (delete_abandoned_drafts, 10),
    (release_dropped_runs, 5),
    (check_retention, SECONDS_BETWEEN_CHECKS),
]
