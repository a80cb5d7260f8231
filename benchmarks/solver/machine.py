"""What a figure was measured on, and how much of its memory a process took."""

import os
import platform
import re
import resource
import sys
from importlib.metadata import version
from pathlib import Path

LIBRARIES = ("numpy", "numba", "ortools", "pymoo", "matching", "moocore")


def describe_machine() -> str:
    """Describe the hardware, load and libraries. Call it first, so the load is not our own."""
    memory = os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE") / 2**30
    libraries = ", ".join(f"{name} {version(name)}" for name in LIBRARIES)
    return (
        f"{_processor()}, {os.cpu_count()} cores, {memory:.0f} GiB, {platform.system()}; "
        f"load average {os.getloadavg()[0]:.2f} at the start. "
        f"Python {platform.python_version()}, {libraries}."
    )


def peak_megabytes(usage: resource.struct_rusage) -> float:
    bytes_per_unit = 1 if sys.platform == "darwin" else 1024
    return usage.ru_maxrss * bytes_per_unit / 1e6


def _processor() -> str:
    details = Path("/proc/cpuinfo")
    model = re.search(r"model name\s*: (.+)", details.read_text()) if details.exists() else None
    return model[1] if model else platform.machine()
