"""docker-compose.yml's services as plain processes: its commands, environment and health checks.

Only addresses are changed: hosts and ports to throwaway ones on loopback, the volume to a folder.
"""

import os
import re
import subprocess

import psycopg
import yaml

from tests.support.site import ROOT, Site

FILE = ROOT / "docker-compose.yml"
SERVICES = yaml.safe_load(FILE.read_text())["services"]
_VARIABLE = re.compile(r"\$\{(\w+):([-?])([^}]*)\}")


class Compose(Site):
    def __init__(self, folder, programs, postgres, redis, dot_env):
        super().__init__(folder)
        self.postgres, self.redis, self.dot_env, self.workers = postgres, redis, dot_env, []
        self.addresses = {
            "database:5432": f"127.0.0.1:{postgres.port}",
            "queue:6379": f"127.0.0.1:{redis.port}",
            "0.0.0.0": "127.0.0.1",
            "5432": str(postgres.port),
            "6379": str(redis.port),
            "8000": str(self.port),
        }
        self.environment = {
            "PATH": os.pathsep.join(map(str, [programs, postgres.programs, os.environ["PATH"]])),
            "HOME": str(folder),
            "RIGHTSEAT_DATA_DIR": f"{folder}/data",  # the image's, on the volume
            **self.environment_of("web"),
        }

    def environment_of(self, service):
        def value(match):
            name, sign, default = match.groups()
            return self.dot_env[name] if sign == "?" else self.dot_env.get(name, default)

        variables = SERVICES[service]["environment"].items()
        return {name: _VARIABLE.sub(value, self._local(text)) for name, text in variables}

    def _local(self, text):
        return re.sub(
            "|".join(map(re.escape, self.addresses)), lambda m: self.addresses[m[0]], text
        )

    def command(self, *arguments):
        return ["rightseat", *map(str, arguments)]

    def manage(self, *arguments):
        return super().manage(*arguments, cwd=self.folder)

    def command_of(self, service):
        return [*map(self._local, SERVICES[service]["command"])]

    def is_healthy(self, service):
        kind, *command = map(self._local, SERVICES[service]["healthcheck"]["test"])
        assert kind == "CMD"
        done = subprocess.run(command, env=self.environment, cwd=self.folder, capture_output=True)
        return done.returncode == 0

    def start(self):
        self._create_database()
        self.redis.start(self.command_of("queue"))
        assert self.spawn(self.command_of("migrate")).wait(300) == 0, self.log()
        self.watch(self.spawn(self.command_of("web")))

    def start_workers(self):
        replicas = SERVICES["worker"]["deploy"]["replicas"]
        self.workers += [self.spawn(self.command_of("worker")) for _ in range(replicas)]

    def stop(self):
        for worker in self.workers:
            worker.kill()
            worker.wait()
        super().stop()
        self.redis.stop()

    def _create_database(self):
        """What the postgres image does with its environment."""
        given = self.environment_of("database")
        assert given["POSTGRES_PASSWORD"] == self.environment["PGPASSWORD"]
        with psycopg.connect(f"{self.postgres.url}/postgres", autocommit=True) as connection:
            connection.execute("CREATE USER {POSTGRES_USER}".format(**given))
            connection.execute(
                "CREATE DATABASE {POSTGRES_DB} OWNER {POSTGRES_USER}".format(**given)
            )
