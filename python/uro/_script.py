"""Owns a compiled script and its contexts, of which each call borrows one."""

import weakref

from ._abi import library
from ._errors import ERRORS


def check(status: int, context: int, is_batch: bool = False) -> None:
    if status:
        error = ERRORS[status](library().uro_error(context).contents.copy())
        if is_batch and (row := library().uro_failed_row(context)) >= 0:
            error.row = row
        raise error


def _free(address: int, contexts: list[int], idle: list[int]) -> None:
    # After a `fork`, the calls of the parent's other threads never end, and what they hold stays.
    for context in idle:
        library().uro_context_free(context)
    if len(idle) == len(contexts):
        library().uro_free(address)


class Script:
    """Each call holds it, so closing a rule never cuts one off."""

    def __init__(self, address: int, seconds: float, memory: int) -> None:
        self.address = address
        self.cancellations = 0
        self._seconds, self._memory = seconds, memory
        self._contexts: list[int] = []
        self._idle: list[int] = []
        # At exit, a daemon thread might still be in the code.
        weakref.finalize(self, _free, address, self._contexts, self._idle).atexit = False

    def borrow_context(self) -> int:
        """Give it back in a `finally` that is not in a generator. A forked child closes the
        generators of the threads that it lacks, and would so get a context in mid-call.
        """
        try:
            return self._idle.pop()
        except IndexError:
            pass
        context: int = library().uro_context_new(self.address)
        if not context:
            raise MemoryError
        library().uro_limit_memory(context, self._memory)
        try:
            check(library().uro_limit_time(context, self._seconds), context)
        except BaseException:
            library().uro_context_free(context)
            raise
        self._contexts.append(context)
        return context

    def give_back(self, context: int) -> None:
        self._idle.append(context)

    def cancel(self) -> None:
        self.cancellations += 1
        for context in self._contexts:
            library().uro_cancel(context)
