"""The production web server."""

import socket
from typing import Any

from django.conf import settings
from django.core.wsgi import get_wsgi_application
from waitress.server import create_server

THREADS = 8
MOST_CONNECTIONS = 900  # a browser keeps up to six open, and 1,024 files is a common limit


def listen(host: str, port: int) -> socket.socket:
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    return socket.create_server((host, port), family=family, backlog=1024)


def web_server(listener: socket.socket) -> Any:
    proxy: dict[str, Any] = {}
    if settings.TRUSTED_PROXY:
        # Waitress then sets REMOTE_ADDR and the scheme, and drops these headers from anyone else.
        proxy = {
            "trusted_proxy": settings.TRUSTED_PROXY,
            "trusted_proxy_count": settings.PROXY_COUNT,
            "trusted_proxy_headers": {"x-forwarded-for", "x-forwarded-proto"},
        }
    return create_server(
        get_wsgi_application(),
        sockets=[listener],
        threads=THREADS,
        connection_limit=MOST_CONNECTIONS,
        asyncore_use_poll=True,
        ident="Rightseat",
        **proxy,
    )
