"""Starting runs on a real site, and watching them and its workers."""

import subprocess

from tests.support.processes import wait_until

# Neither stalls nor is proved within a test's time, so its runs last until they are stopped.
ENDLESS_ROUND = "generate_round(700, 70)"


def start(visitor, round_path, **fields):
    """Press Run, and return the run's path."""
    answer = visitor.post(f"{round_path}runs/", **{"effort": "quick"} | fields)
    assert answer.status == 302, answer.text
    return answer.headers["Location"]


def _where(run_path):
    _, _rounds, round_key, _runs, number, _ = run_path.split("/")
    return f"run.round_id = {round_key} AND run.number = {number}"


def field(site, run_path, name):
    return site.sql(f"SELECT {name} FROM recruitment_run AS run WHERE {_where(run_path)}")[0][0]


def searchers(site, run_path):
    """The process ids of the workers that search the run, in the order they began."""
    rows = site.sql(
        "SELECT worker FROM recruitment_search AS s JOIN recruitment_run AS run "
        f"ON run.id = s.run_id WHERE {_where(run_path)} AND worker <> '' ORDER BY s.number"
    )
    return [int(name.rpartition(":")[2]) for (name,) in rows]


def ready_workers(site):
    rows = site.sql("SELECT name FROM recruitment_worker WHERE ready")
    return [int(name.rpartition(":")[2]) for (name,) in rows]


def wait_for_options(site, run_path):
    wait_until(lambda: field(site, run_path, "progress"), "the first options")


def ending(site, run_path):
    wait_until(lambda: field(site, run_path, "finished_at"), "the end of the run")
    return field(site, run_path, "status"), field(site, run_path, "option_count")


def cancel_keeping_options(site, visitor, run_path):
    wait_for_options(site, run_path)
    assert visitor.post(f"{run_path}cancel/").status == 302
    status, options = ending(site, run_path)
    assert (status, options > 0) == ("finished", True)


def is_running(process_id):
    state = subprocess.run(["ps", "-o", "stat=", "-p", str(process_id)], capture_output=True)
    return state.stdout.strip()[:1] not in {b"", b"Z"}
