"""Keeps how HR had a sheet read, for the next sheet with the same headers.

Headers and file names can name people, so they are kept only as digests. A mapping that has only
been previewed is a trial: it serves its owner alone, and only where no saved one does.
"""

import hashlib
import json
import re
from collections import Counter
from collections.abc import Collection, Mapping, Sequence
from dataclasses import asdict, replace

from django.db import transaction
from django.db.models import Q, QuerySet

from recruitment.audit.recording import record
from recruitment.common.text import word_key
from recruitment.importing.review import Fingerprint, Review, SheetOutline
from recruitment.models import Action, Import, RememberedMapping, Round, User
from recruitment.spreadsheets.detect.layout import ImportMapping, Shape, SheetLayout, SheetMapping
from recruitment.spreadsheets.detect.parts import PartNames
from recruitment.spreadsheets.tidy_format import PART_PREFIX
from recruitment.spreadsheets.vocabulary import default_part_of


def fingerprints(layouts: Sequence[SheetLayout], parts: Collection[str]) -> dict[str, Fingerprint]:
    """Return what each sheet is recognised by. The layouts must be those of no mapping.

    Headers alone do not tell "marks" from "old marks" beside it, nor "written" from "interview"
    unless they name the part themselves.
    """
    headers = [tuple(map(word_key, each.own_headers)) for each in layouts]
    counts, part_names = Counter(headers), PartNames(parts)
    found = {}
    for layout, row in zip(layouts, headers, strict=True):
        sheet = layout.sheet
        only_in_name = _parts_in_name(sheet.name, part_names) - {*map(part_names.find, row)}
        found[sheet.key] = Fingerprint(
            with_name=_digest([row, word_key(sheet.name)]),
            without_name=""
            if counts[row] > 1
            else _digest([row, *([sorted(only_in_name)] if only_in_name else [])]),
            header_row=sheet.row_numbers[layout.header_index],
        )
    return found


def _parts_in_name(name: str, parts: PartNames) -> set[str]:
    words = [name, *re.split(r"[\W_\d]+", name), *re.findall("笔试|面试", name)]
    named = {parts.find(word) or default_part_of(word) for word in words}
    return {*filter(None, named), *(p for p in parts.names if word_key(p) in word_key(name))}


def recall(
    prints: Mapping[str, Fingerprint], outlines: Sequence[SheetOutline], user: User
) -> dict[str, SheetMapping]:
    """Return the remembered mappings, by the key of the sheet that each suits."""
    digests = [digest for each in prints.values() for digest in _all_digests(each, user)]
    stored = dict(_open_to(user).filter(digest__in=digests).values_list("digest", "mapping"))
    recalled = {}
    for outline in outlines:
        found = prints.get(outline["key"])
        if found and (
            known := [stored[each] for each in _all_digests(found, user) if each in stored]
        ):
            recalled[outline["key"]] = _unpacked(SheetMapping(**known[0]), found, outline)
    return recalled


def remembered_sheets(shown: Review, mapping: ImportMapping, upload: Import) -> list[str]:
    """List the keys of the sheets that are read as remembered from an earlier import."""
    still = upload.review.get("remembered", shown["fingerprints"])
    return [
        key
        for key, recalled in recall(shown["fingerprints"], shown["sheets"], upload.owner).items()
        if key in still
        and replace(mapping.sheets.get(key, SheetMapping()), encoding="") == recalled
    ]


def remember(
    upload: Import, mapping: ImportMapping, round_: Round | None, is_trial: bool = False
) -> None:
    """Keep this mapping of the import's sheets. A sheet left automatic keeps none."""
    for outline in upload.review["sheets"]:
        if not (found := upload.review["fingerprints"].get(outline["key"])):
            continue
        trials = _trial_digests(found, upload.owner)
        digests = trials if is_trial else _digests(found)
        packed = _packed(mapping.sheets.get(outline["key"], SheetMapping()), found, outline)
        is_automatic = packed == SheetMapping()
        _open_to(upload.owner).filter(
            digest__in=trials + digests if is_automatic else trials
        ).delete()
        if is_automatic:
            continue
        # That one sheet was skipped says nothing of others with its headers.
        for digest in digests[:1] if packed.shape == Shape.SKIPPED else digests:
            RememberedMapping.objects.update_or_create(
                digest=digest, defaults={"mapping": asdict(packed), "round": round_}
            )


def forget(upload: Import, actor: User) -> None:
    """Drop the remembered mappings that the import's preview uses."""
    keys = upload.review.get("remembered", [])
    digests = [
        digest for key in keys for digest in _all_digests(upload.review["fingerprints"][key], actor)
    ]
    with transaction.atomic():
        dropped, _by_model = _open_to(actor).filter(digest__in=digests).delete()
        if dropped:
            record(Action.MAPPING_FORGOTTEN, actor, upload.round)


def without_remembered(upload: Import) -> ImportMapping:
    """Return the import's mapping, with the sheets that were read as remembered left automatic."""
    mapping, keys = ImportMapping.from_json(upload.mapping), upload.review.get("remembered", [])
    return replace(mapping, sheets={k: v for k, v in mapping.sheets.items() if k not in keys})


def _open_to(user: User) -> QuerySet[RememberedMapping]:
    rounds = Round.objects.open_to(user)
    return RememberedMapping.objects.filter(Q(round=None) | Q(round__in=rounds))


def _digest(value: object) -> str:
    return hashlib.sha256(json.dumps(value).encode()).hexdigest()


def _digests(found: Fingerprint) -> list[str]:
    return list(filter(None, [found["with_name"], found["without_name"]]))


def _trial_digests(found: Fingerprint, user: User) -> list[str]:
    return [_digest([digest, user.pk]) for digest in _digests(found)]


def _all_digests(found: Fingerprint, user: User) -> list[str]:
    return _digests(found) + _trial_digests(found, user)


def _packed(mapping: SheetMapping, found: Fingerprint, outline: SheetOutline) -> SheetMapping:
    """Return the mapping without what belongs to one file: encoding, title rows, header texts."""
    as_headed = _parts_as_headed(outline)
    return replace(
        mapping,
        encoding="",
        header_row=mapping.header_row and mapping.header_row - found["header_row"],
        columns={
            index: PART_PREFIX if role == as_headed.get(index) else role
            for index, role in mapping.columns.items()
        },
    )


def _unpacked(packed: SheetMapping, found: Fingerprint, outline: SheetOutline) -> SheetMapping:
    as_headed, offset = _parts_as_headed(outline), packed.header_row
    return replace(
        packed,
        header_row=None if offset is None else max(found["header_row"] + offset, 1),
        columns={
            index: as_headed.get(index, "") if role == PART_PREFIX else role
            for index, role in packed.columns.items()
        },
    )


def _parts_as_headed(outline: SheetOutline) -> dict[str, str]:
    return {str(each["number"]): PART_PREFIX + each["header"] for each in outline["columns"]}
