"""The harmony search's parameters. docs/method.md says what each does."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Parameters:
    memory_size: int = 60  # harmonies that new ones borrow from
    hmcr: float = 0.85  # chance that a step takes a place from memory, and not at random
    par: float = 0.2  # chance that a step goes on to adjust the pitch, by a chain move
    bandwidth: int = 4  # most ties that one chain overturns
    iterations: int | None = None  # harmonies to improvise; None: until nothing new is found

    def __post_init__(self) -> None:
        require_whole("memory_size", self.memory_size, least=1)
        require_whole("bandwidth", self.bandwidth, least=1)
        if self.iterations is not None:
            require_whole("iterations", self.iterations, least=1)
        for name, chance in (("hmcr", self.hmcr), ("par", self.par)):
            if not isinstance(chance, int | float) or not 0 <= chance <= 1:
                raise ValueError(f"{name} must be a number from 0 to 1, not {chance!r}.")


def require_whole(name: str, value: int, *, least: int) -> None:
    if isinstance(value, bool) or not isinstance(value, int) or value < least:
        raise ValueError(f"{name} must be a whole number, {least} or more, not {value!r}.")
