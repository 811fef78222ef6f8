"""A process that calls a function for this one. Neither way of starting it runs the user's script again."""

import contextlib
import gc
import logging
import os
import pickle
import signal
import subprocess
import sys
import threading
from collections.abc import Callable
from typing import IO, Any

import cloudpickle

_SPAWN = f"import sys; sys.path[:] = sys.argv[1:]; from {__name__} import serve_parent; serve_parent()"


class WorkerFailed(Exception):
    """The call raised an exception, its result could not be sent, or the process has gone."""


def can_fork() -> bool:
    """A forked copy would wait for ever on a lock that another thread held. The libraries of macOS have their own."""
    return sys.platform == "linux" and threading.active_count() == 1


class Worker:
    def __init__(self, requests: IO[bytes], replies: IO[bytes], end: Callable[[], None]) -> None:
        self._requests, self._replies, self._end = requests, replies, end
        self.in_use = threading.Lock()
        self.is_alive = True

    @classmethod
    def forked(cls, function: Callable[[Any], Any]) -> "Worker":
        """Ready at once, with `function` and all that it refers to."""
        (their_requests, requests), (replies, their_replies) = os.pipe(), os.pipe()
        _widen(replies)
        try:
            if not (process := os.fork()):
                try:
                    os.close(requests)
                    os.close(replies)
                    _serve(os.fdopen(their_requests, "rb"), os.fdopen(their_replies, "wb"), function)
                finally:
                    os._exit(0)  # without the parent's clean-up, or a second copy of what it has yet to write
        finally:
            os.close(their_requests)
            os.close(their_replies)

        def end() -> None:
            with contextlib.suppress(OSError):  # a program that ignores SIGCHLD leaves nothing to wait for
                os.kill(process, signal.SIGKILL)
                os.waitpid(process, 0)

        return cls(os.fdopen(requests, "wb"), os.fdopen(replies, "rb"), end)

    @classmethod
    def spawned(cls) -> "Worker":
        """A new interpreter, which takes a second or two to import what its first function needs."""
        process = subprocess.Popen(
            [sys.executable, "-c", _SPAWN, *map(str, sys.path)],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
        )
        assert process.stdin and process.stdout

        def end() -> None:
            process.kill()
            process.wait()

        return cls(process.stdin, process.stdout, end)

    def learn(self, pickled_function: bytes) -> None:
        self._ask(("learn", pickled_function))

    def call(self, item: object) -> Any:
        return self._ask(("call", item))

    def _ask(self, request: tuple[str, object]) -> Any:
        try:
            _send(self._requests, pickle.dumps(request))
            reply = pickle.load(self._replies)
        except (OSError, EOFError, ValueError, pickle.UnpicklingError) as error:
            self.is_alive = False
            raise WorkerFailed from error
        if reply is None:
            raise WorkerFailed
        return pickle.loads(reply)

    def stop(self) -> None:
        """At once, even in the middle of a call."""
        self._end()
        self._end, self.is_alive = lambda: None, False  # its number may now pass to another process
        with self.in_use:
            for stream in (self._requests, self._replies):
                with contextlib.suppress(OSError):
                    stream.close()


def _widen(pipe: int) -> None:
    """Most replies then pass in one piece."""
    if sys.platform == "linux":
        import fcntl

        with contextlib.suppress(OSError):
            fcntl.fcntl(pipe, fcntl.F_SETPIPE_SZ, 2**20)


def _send(stream: IO[bytes], message: bytes | None) -> None:
    pickle.dump(message, stream)
    stream.flush()


def _serve(requests: IO[bytes], replies: IO[bytes], function: Any) -> None:
    """Until the parent closes the pipe or dies. The parent repeats what fails here, and it is reported there."""
    logging.disable()
    while True:
        kind, argument = pickle.loads(pickle.load(requests))
        try:
            if kind == "learn":
                function, result = pickle.loads(argument), None
            else:
                result = function(argument)
            reply = cloudpickle.dumps(result)
        except Exception:
            reply = None
        _send(replies, reply)


def serve_parent() -> None:
    gc.set_threshold(200_000)
    replies = os.fdopen(os.dup(sys.stdout.fileno()), "wb")
    os.dup2(sys.stderr.fileno(), sys.stdout.fileno())  # what a library prints must not pass for a reply
    with contextlib.suppress(EOFError):
        _serve(sys.stdin.buffer, replies, None)
