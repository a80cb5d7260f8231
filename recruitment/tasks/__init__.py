from recruitment.tasks import imports, links, runs  # noqa: F401
