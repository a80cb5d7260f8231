"""Positions that wait to be examined, each listed at most once."""

from typing import NamedTuple

import numpy as np

from matching_engine.search.compiled import Flags, Indices, inner, new_stack, pop, push
from matching_engine.search.core import Core


class Suspects(NamedTuple):
    stack: Indices
    listed: Flags


def new_suspects(core: Core) -> Suspects:
    listed = np.zeros(len(core.quota), np.bool_)
    listed[-1] = True  # being unplaced is never examined
    return Suspects(new_stack(len(listed)), listed)


@inner
def suspect(suspects: Suspects, position: int) -> None:
    if not suspects.listed[position]:
        suspects.listed[position] = True
        push(suspects.stack, position)


@inner
def next_suspect(suspects: Suspects) -> int:
    position = pop(suspects.stack)
    suspects.listed[position] = False
    return position
