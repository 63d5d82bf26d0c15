"""Reads the client's messages, and ends the process when the pipe closes.

pygls reads only while its event loop is idle. Here a thread reads, so that a closed pipe ends the
server even in the middle of an analysis. Workers end in turn when their own pipes close.
"""

import asyncio
import threading
import time
from collections.abc import Iterator
from typing import BinaryIO

from pygls.io_ import StdoutWriter

from grammar_server.server import GrammarServer

_LAST_REPLIES_SECONDS = 0.7


def serve(server: GrammarServer, incoming: BinaryIO, outgoing: BinaryIO) -> None:
    server.protocol.set_writer(StdoutWriter(outgoing))
    loop = asyncio.new_event_loop()
    asyncio.set_event_loop(loop)
    threading.Thread(target=_listen, args=(server, incoming, loop), daemon=True).start()
    try:
        loop.run_forever()
    finally:
        server.protocol.exit()


def _listen(server: GrammarServer, incoming: BinaryIO, loop: asyncio.AbstractEventLoop) -> None:
    try:
        for body in _messages(incoming):
            loop.call_soon_threadsafe(server.protocol.receive, body)
    finally:
        time.sleep(_LAST_REPLIES_SECONDS)
        server.protocol.exit()


def _messages(incoming: BinaryIO) -> Iterator[bytes]:
    length = None
    while header := incoming.readline():
        name, _, value = header.partition(b":")
        if name.strip().lower() == b"content-length" and value.strip().isdigit():
            length = int(value)
        elif length is not None and not header.strip():
            yield incoming.read(length)
            length = None
