"""Runs jobs in worker processes, cancels them, and replaces a worker that dies."""

import asyncio
import pickle
import sys
from asyncio.subprocess import PIPE, Process
from collections.abc import Callable
from contextlib import suppress
from typing import TypeVar, TypeVarTuple, cast

from grammar_lang.model.errors import GrammarLangError
from grammar_server.worker import LENGTH, Reply, framed

_R = TypeVar("_R")
_Arguments = TypeVarTuple("_Arguments")

_CANCEL_GRACE_SECONDS = 2.0
# -I keeps the working folder, which is the user's project, off the worker's import path.
_START = "import sys; sys.path[:] = sys.argv[1:]; from grammar_server.worker import main; main()"


class WorkerError(Exception):
    """A job failed through a fault of ours, or its worker died twice."""


class Pool:
    def __init__(self, size: int) -> None:
        self._slots = asyncio.Semaphore(size)
        self._idle: list[Process] = []
        self._calls: set[asyncio.Task[Reply | None]] = set()

    async def run(self, job: Callable[[*_Arguments], _R], *arguments: *_Arguments) -> _R:
        """`job(*arguments)` in a worker. Its module must not import pygls, which is slow."""
        payload = pickle.dumps((job, arguments))
        reply = await self._attempt(payload) or await self._attempt(payload)
        if reply is None:
            raise WorkerError("the analysis process died twice on this job")
        if reply.status == "refused":
            raise GrammarLangError(reply.value)
        if reply.status != "done":
            raise WorkerError(reply.value)
        return cast(_R, reply.value)

    async def _attempt(self, payload: bytes) -> Reply | None:
        await self._slots.acquire()
        cancelled: asyncio.Future[None] = asyncio.get_running_loop().create_future()
        # The call outlives a cancelled caller: the worker is free only once it has replied.
        call = asyncio.create_task(self._call(payload, cancelled))
        self._calls.add(call)
        call.add_done_callback(self._calls.discard)
        try:
            return await asyncio.shield(call)
        finally:
            cancelled.set_result(None)

    async def _call(self, payload: bytes, cancelled: asyncio.Future[None]) -> Reply | None:
        try:
            self._idle = [worker for worker in self._idle if worker.returncode is None]
            worker = self._idle.pop() if self._idle else await _start()
            reply = await _exchange(worker, payload, cancelled)
            if reply is not None:
                self._idle.append(worker)
            return reply
        finally:
            self._slots.release()


async def _start() -> Process:
    return await asyncio.create_subprocess_exec(
        sys.executable, "-I", "-c", _START, *filter(None, sys.path), stdin=PIPE, stdout=PIPE
    )


async def _exchange(
    worker: Process, payload: bytes, cancelled: asyncio.Future[None]
) -> Reply | None:
    """None if the worker died, or had to be killed."""
    assert worker.stdin
    worker.stdin.write(framed(payload))
    reply = asyncio.create_task(_receive(worker))
    await asyncio.wait((reply, cancelled), return_when=asyncio.FIRST_COMPLETED)
    if not reply.done():
        worker.stdin.write(framed(b""))
        await asyncio.wait((reply,), timeout=_CANCEL_GRACE_SECONDS)
    if not reply.done():
        with suppress(ProcessLookupError):
            worker.kill()
        await reply
        return None
    return reply.result()


async def _receive(worker: Process) -> Reply | None:
    assert worker.stdout
    try:
        (length,) = LENGTH.unpack(await worker.stdout.readexactly(LENGTH.size))
        return cast(Reply, pickle.loads(await worker.stdout.readexactly(length)))
    except (asyncio.IncompleteReadError, ConnectionError):
        return None
