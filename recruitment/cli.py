"""The `rightseat` command, which is also `manage.py`."""

import os
import sys

from django.core.management import execute_from_command_line


def main() -> None:
    # `solve` needs no database or data folder, so it neither reads nor creates them.
    module = "base" if sys.argv[1:2] == ["solve"] else "server"
    os.environ["DJANGO_SETTINGS_MODULE"] = f"recruitment.settings.{module}"
    execute_from_command_line(sys.argv)
