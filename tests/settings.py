from recruitment.settings import *  # noqa: F403
