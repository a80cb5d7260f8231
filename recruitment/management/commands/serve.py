import signal
import subprocess
import sys
from typing import Any

from django.core.management import call_command
from django.core.management.base import BaseCommand, CommandError, CommandParser
from django.core.wsgi import get_wsgi_application
from waitress.server import create_server

from recruitment.services.first_admin import first_admin_path
from recruitment.settings.base import PACKAGE_DIR


class Command(BaseCommand):
    help = "Migrate, then run the web server and a worker until stopped."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("--port", type=int, default=8000)

    def handle(self, *args: Any, port: int, **options: Any) -> None:
        call_command("migrate", verbosity=0)
        try:
            server = create_server(get_wsgi_application(), host="127.0.0.1", port=port, threads=8)
        except OSError as error:
            raise CommandError(f"Cannot use port {port}: {error.strerror}. Try --port.") from error
        address = f"http://127.0.0.1:{port}"
        self.stdout.write(f"Rightseat is at {address}/")
        if path := first_admin_path():
            self.stdout.write(f"Create the admin with this one-time link: {address}{path}")
        self.stdout.flush()
        signal.signal(signal.SIGTERM, signal.default_int_handler)
        command = [sys.executable, "-m", "recruitment", "worker"]
        with subprocess.Popen(command, cwd=PACKAGE_DIR.parent, start_new_session=True) as worker:
            try:
                server.run()
            finally:
                worker.kill()
