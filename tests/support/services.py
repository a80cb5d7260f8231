"""Throwaway PostgreSQL and Redis servers on free ports."""

import itertools
import os
import pwd
import shutil
import subprocess
import tempfile
from pathlib import Path

import psycopg
import pytest

from tests.support.processes import free_port, is_listening, wait_until


class Postgres:
    def __init__(self, port, programs):
        self.port, self.programs = port, programs
        self.url = f"postgres://postgres@127.0.0.1:{port}"
        self._numbers = itertools.count(1)

    def new_database(self):
        name = f"rightseat_{next(self._numbers)}"
        with psycopg.connect(f"{self.url}/postgres", autocommit=True) as connection:
            connection.execute(f"CREATE DATABASE {name}")
        return f"{self.url}/{name}"


@pytest.fixture(scope="session")
def postgres():
    found = sorted(Path("/usr/lib/postgresql").glob("*/bin/initdb")) or [shutil.which("initdb")]
    if not found[-1]:
        pytest.skip("Install PostgreSQL's server (Debian: postgresql) to run this test.")
    programs, port = Path(found[-1]).parent, free_port()
    with tempfile.TemporaryDirectory(prefix="rightseat-postgres-") as folder:
        owner = {}
        if os.geteuid() == 0:  # PostgreSQL refuses to run as root
            nobody = pwd.getpwnam("nobody")
            os.chown(folder, nobody.pw_uid, nobody.pw_gid)
            owner = {"user": nobody.pw_uid, "group": nobody.pw_gid}

        def run(program, *arguments):
            command = [programs / program, "-D", f"{folder}/data", *arguments]
            subprocess.run(command, check=True, cwd=folder, stdout=subprocess.DEVNULL, **owner)

        run("initdb", "-U", "postgres", "-A", "trust", "-E", "UTF8", "--no-locale", "--no-sync")
        options = f"-p {port} -h 127.0.0.1 -k {folder} -F"
        run("pg_ctl", "-w", "-l", f"{folder}/log", "-o", options, "start")
        yield Postgres(port, programs)
        run("pg_ctl", "-m", "immediate", "stop")


class Redis:
    """It keeps nothing on disk, so it always starts empty."""

    def __init__(self, folder):
        self.folder, self.port = folder, free_port()
        self.url = f"redis://127.0.0.1:{self.port}/0"

    def start(self, command=("redis-server", "--save", "")):
        if not shutil.which("redis-server"):
            pytest.skip("Install Redis (Debian: redis-server) to run this test.")
        command = [*command, "--bind", "127.0.0.1", "--port", str(self.port)]
        self.process = subprocess.Popen(command, cwd=self.folder, stdout=subprocess.DEVNULL)
        wait_until(lambda: is_listening(self.port), "Redis")

    def stop(self):
        self.process.kill()
        self.process.wait()


@pytest.fixture
def redis(tmp_path):
    server = Redis(tmp_path)
    server.start()
    yield server
    server.stop()
