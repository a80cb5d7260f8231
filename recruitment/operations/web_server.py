"""The production web server."""

import gc
import resource
import socket
import sys
from collections.abc import Iterable
from typing import Any, cast
from wsgiref.types import StartResponse, WSGIApplication, WSGIEnvironment

from django.conf import settings
from django.core.wsgi import get_wsgi_application
from django.urls import reverse
from waitress.server import create_server
from waitress.task import ThreadedTaskDispatcher

from recruitment.common import lock_waits
from recruitment.operations.forwarding import with_plain_forwarding
from recruitment.operations.request_bodies import Channel
from recruitment.prepared_files import waiting
from recruitment.spreadsheets.limits import MAX_BYTES

# Eight for pages, however many requests are waiting for a lock or for a prepared file.
THREADS = 8 + lock_waits.MOST_WAITING + waiting.MOST_WAITING
MOST_CONNECTIONS = 900  # a browser keeps up to six open
FILES_PER_CONNECTION = 3  # its socket, and a buffer on disk for a large request and response
OTHER_FILES = 100
# Waitress stores a whole request before Django sees who sent it. The margin lets the import page
# be the one to refuse a file that is somewhat too large.
LARGEST_REQUEST = 2 * MAX_BYTES
LARGEST_ANSWER_IN_MEMORY = 32 * 1024**2  # so that a download needs no temporary file
# A thread that comes back from the database waits this long behind one that computes, once per
# query. Python's own interval is five times as long.
SWITCH_SECONDS = 0.001


def listen(host: str, port: int) -> socket.socket:
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    return socket.create_server((host, port), family=family, backlog=1024)


def web_server(listener: socket.socket) -> Any:
    """Create a Waitress server on the socket. It serves once its `run` is called."""
    sys.setswitchinterval(SWITCH_SECONDS)
    proxy: dict[str, Any] = {}
    if settings.TRUSTED_PROXY:
        # Waitress then sets REMOTE_ADDR and the scheme, and drops these headers from anyone else.
        proxy = {
            "trusted_proxy": settings.TRUSTED_PROXY,
            "trusted_proxy_count": settings.PROXY_COUNT,
            "trusted_proxy_headers": {"x-forwarded-for", "x-forwarded-proto"},
        }
    server: Any = create_server(
        _without_body_for_head(get_wsgi_application()),
        sockets=[listener],
        threads=THREADS,
        connection_limit=_make_room_for_connections(),
        max_request_body_size=LARGEST_REQUEST,
        outbuf_overflow=LARGEST_ANSWER_IN_MEMORY,
        asyncore_use_poll=True,
        ident="Rightseat",
        **proxy,
    )
    server.application = with_plain_forwarding(server.application, settings.PROXY_COUNT)
    server.channel_class = Channel
    _give_health_check_a_thread(server)
    gc.freeze()  # every view is imported by now, and no collection needs to walk those
    return server


def _give_health_check_a_thread(server: Any) -> None:
    """Keep the health check out of the queue for the other threads, which may all be stuck."""
    path, health_dispatcher = reverse("healthz"), ThreadedTaskDispatcher()
    health_dispatcher.set_thread_count(1)

    def add_task(channel: Any) -> None:
        request = channel.requests[0]
        is_check = not request.error and request.path == path
        (health_dispatcher if is_check else server.task_dispatcher).add_task(channel)

    server.add_task = add_task


def _without_body_for_head(application: WSGIApplication) -> WSGIApplication:
    """Drop the body of an answer to HEAD, which neither Django nor Waitress does.

    A client would read it as the start of the next answer on that connection.
    """

    def answer(environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
        body: Any = application(environ, start_response)
        if environ["REQUEST_METHOD"] != "HEAD":
            return cast(Iterable[bytes], body)
        if hasattr(body, "close"):
            body.close()
        return []

    return answer


def _make_room_for_connections() -> int:
    """Raise the limit on open files, often only 1,024 or 256. Return how many connections fit."""
    wanted = MOST_CONNECTIONS * FILES_PER_CONNECTION + OTHER_FILES
    soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
    allowed = wanted if hard == resource.RLIM_INFINITY else min(wanted, hard)
    if soft != resource.RLIM_INFINITY and soft < allowed:
        resource.setrlimit(resource.RLIMIT_NOFILE, (allowed, hard))
    return (allowed - OTHER_FILES) // FILES_PER_CONNECTION
