"""The server's settings on a throwaway data folder, whatever the developer's shell holds."""

import atexit
import os
import shutil
import tempfile

for name in [n for n in os.environ if n.startswith("RIGHTSEAT_")] + ["DATABASE_URL", "REDIS_URL"]:
    os.environ.pop(name, None)
os.environ["RIGHTSEAT_DATA_DIR"] = tempfile.mkdtemp(prefix="rightseat-test-")
atexit.register(shutil.rmtree, os.environ["RIGHTSEAT_DATA_DIR"], ignore_errors=True)

from recruitment.settings.server import *  # noqa: E402, F403

PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
