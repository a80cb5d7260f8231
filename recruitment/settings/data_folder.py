"""The folder that holds the SQLite database, the embedded queue and the secret key."""

import contextlib
import os
import secrets
import tempfile
from pathlib import Path

from recruitment.settings.base import ASSETS_DIR, IS_CHECKOUT


def prepare_data_folder(configured: str) -> Path:
    default = ASSETS_DIR / "data" if IS_CHECKOUT else Path("~/.local/share/rightseat")
    folder = Path(configured or default).expanduser().resolve()
    folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    return folder


def stored_secret_key(folder: Path) -> str:
    path = folder / "secret_key"
    if not path.exists():
        # Linked into place whole, so that processes starting together agree on one key.
        with tempfile.NamedTemporaryFile("w", dir=folder) as draft:
            draft.write(secrets.token_urlsafe(50))
            draft.flush()
            os.fsync(draft.fileno())
            with contextlib.suppress(FileExistsError):
                os.link(draft.name, path)
    return path.read_text().strip()
