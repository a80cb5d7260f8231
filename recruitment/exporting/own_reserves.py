"""One applicant's places on the reserve lists, counted without making the lists."""

import numpy as np

from recruitment.exporting.current_placement import CurrentPlacement


def reserve_places(current: CurrentPlacement, applicant: str) -> dict[str, int]:
    """Return their `Reserve.place` by position, where a refill could give them a seat.

    It does not say that a place is shared, which would give somebody's score away.
    """
    if current.by_hand.pins.get(applicant, "") == current.option.placement[applicant]:
        return {}
    snapshot = current.option.run.snapshot
    table, constraints = snapshot.scores.table, snapshot.constraints
    in_line = current.option.wanted_pairs.copy()
    for who in constraints.withdrawn:
        in_line[table.pairs_of(who)] = False
    for who, position in constraints.ruled_out:
        if (pair := table.find(who, position)) is not None:
            in_line[pair] = False
    own = table.pairs_of(applicant)
    own_level = np.zeros(len(table.positions), table.place.dtype)
    own_level[table.position[own]] = table.place[own]
    is_ahead = in_line & (table.place > own_level[table.position])
    ahead = np.bincount(table.position[is_ahead], minlength=len(table.positions))
    columns = table.position[own][in_line[own]].tolist()
    return {table.positions[column]: 1 + int(ahead[column]) for column in columns}
