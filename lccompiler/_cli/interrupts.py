"""Ctrl-C, raised only where it can unwind.

A `KeyboardInterrupt` inside a library's import can abort the process, or come out as an
`ImportError`, and inside a finalizer it is printed and lost. So there it waits.
"""

import _thread
import signal
import sys
import threading
from types import FrameType

_RETRY_SECONDS = 0.02


class Interrupts:
    """A context in which Ctrl-C is a `KeyboardInterrupt` as soon as that is safe."""

    def __init__(self, *, ignore_afterwards: bool) -> None:
        """A process that is about to end has nothing left to interrupt."""
        self._seen = False
        self._afterwards = signal.SIG_IGN if ignore_afterwards else signal.default_int_handler
        self._hook = sys.unraisablehook
        self._retry: threading.Timer | None = None
        self._active = False

    def __enter__(self) -> None:
        # A shell has its background jobs ignore Ctrl-C, and a host may have its own handler.
        usual = signal.getsignal(signal.SIGINT) is signal.default_int_handler
        if usual and threading.current_thread() is threading.main_thread():
            self._active = True
            sys.unraisablehook = self._recover
            signal.signal(signal.SIGINT, self._handle)

    def __exit__(self, *_: object) -> None:
        if self._active:
            self._active = False
            if self._retry:
                self._retry.cancel()
                self._retry.join()
            signal.signal(signal.SIGINT, self._afterwards)
            sys.unraisablehook = self._hook
        # A library may have swallowed the interrupt, or wrapped it in an error of its own.
        if self._seen:
            raise KeyboardInterrupt

    def _handle(self, _: int, frame: FrameType | None) -> None:
        self._seen = True
        if not self._active:
            return
        if not _is_importing(frame):
            raise KeyboardInterrupt
        self._try_again()

    def _recover(self, lost: "sys.UnraisableHookArgs") -> None:
        if isinstance(lost.exc_value, KeyboardInterrupt):
            self._try_again()
        elif not self._seen:  # What an interrupt left half built may fail to clean itself up.
            self._hook(lost)

    def _try_again(self) -> None:
        if self._retry:
            self._retry.cancel()
        self._retry = threading.Timer(_RETRY_SECONDS, _thread.interrupt_main)
        self._retry.daemon = True
        self._retry.start()


def _is_importing(frame: FrameType | None) -> bool:
    while frame and not frame.f_code.co_filename.startswith("<frozen importlib"):
        frame = frame.f_back
    return frame is not None
