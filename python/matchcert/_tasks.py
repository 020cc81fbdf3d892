"""Waiting for the library, which works on a thread of its own."""

from collections.abc import Callable
from typing import Any, TypeVar

from ._errors import Interrupted, MatchcertError, warn
from ._native import Task

Result = TypeVar("Result")
Message = TypeVar("Message")


def _listen(task: Task[Any, Message], on_message: Callable[[Message], Any] | None = None) -> None:
    while not task.is_finished():
        message = task.next_message()
        if message is not None and on_message is not None:
            on_message(message)


def finish(task: Task[Result, Any]) -> Result:
    """For work that is no search. After Ctrl-C it runs out unheeded."""
    _listen(task)
    result, warnings = task.result()
    warn(warnings)
    return result


def _stop(task: Task[Result, Any]) -> Result | None:
    """Waits until the task has saved what it has, which a second Ctrl-C cuts short."""
    task.stop()
    try:
        return finish(task)
    except MatchcertError:
        return None


def search(task: Task[Result, Message], on_message: Callable[[Message], Any] | None = None) -> Result:
    try:
        _listen(task, on_message)
    except KeyboardInterrupt as interrupt:
        raise Interrupted(_stop(task)) from interrupt
    except BaseException:
        _stop(task)
        raise
    return finish(task)
