"""One interviewer at their grid, sending what its JavaScript sends."""

import http.client
import itertools
import json
import random
import time
from contextlib import closing
from dataclasses import dataclass, field


@dataclass(frozen=True)
class Desk:
    path: str
    session: str
    csrf_token: str
    cells: list[str]


@dataclass
class Tally:
    waits: list[float] = field(default_factory=list)  # in seconds
    errors: list[str] = field(default_factory=list)
    confirmed: dict[str, str] = field(default_factory=dict)


def type_marks(desk: Desk, port: int, seconds: float, pace: float) -> Tally:
    """A mark every `pace` seconds on average. A wait counts from when the mark was due."""
    dice, tally, started = random.Random(desk.cells[0]), Tally(), time.monotonic()
    headers = {
        "Content-Type": "application/json",
        "Cookie": f"sessionid={desk.session}; csrftoken={desk.csrf_token}",
        "X-CSRFToken": desk.csrf_token,
    }
    due = started + dice.uniform(0, pace)
    with closing(http.client.HTTPConnection("127.0.0.1", port, timeout=30)) as connection:
        for cell in itertools.cycle(desk.cells):
            if max(due, time.monotonic()) > started + seconds:
                break
            time.sleep(max(due - time.monotonic(), 0))
            seen = tally.confirmed.get(cell, "")
            typed = dice.choice([text for text in map(str, range(1, 11)) if text != seen])
            try:
                connection.request("POST", desk.path, json.dumps({cell: [typed, seen]}), headers)
                response = connection.getresponse()
                body = response.read()
                if response.status != 200 or json.loads(body)["cells"][cell]["status"] != "saved":
                    raise http.client.HTTPException(f"{response.status}: {body[:200]!r}")
                tally.confirmed[cell] = typed
            except (OSError, http.client.HTTPException) as error:
                tally.errors.append(repr(error))
                connection.close()
            tally.waits.append(time.monotonic() - due)
            due += pace * dice.uniform(0.5, 1.5)
    return tally
