"""Waits for a job, while Ctrl-C, a fork or the end of the interpreter may come."""

import atexit
import os
import threading
import time
from collections.abc import Callable

from gumshoe import _native
from gumshoe._errors import RunError
from gumshoe._job import Job
from gumshoe._progress import Bar, Progress, is_watched

_POLL_SECONDS = 0.05
_STOP_SECONDS = 0.3


class _Process:
    """The jobs that are running in this process."""

    def __init__(self) -> None:
        self.tasks: dict[_native.Task, bool] = {}  # whether each uses HDF5
        self.waiting: set[int] = set()  # threads
        self.hdf5_is_lost = False
        self.ending = False

    def forget_parent(self) -> None:
        # A thread that did not survive the fork may hold HDF5's lock.
        self.hdf5_is_lost |= any(uses and not task.wait(0) for task, uses in self.tasks.items())
        self.tasks = {}
        self.waiting = set()

    def end(self) -> None:
        """No job may outlive the libraries that it runs in, nor a waiting thread the GIL."""
        self.ending = True
        while self.waiting or not all(task.wait(0) for task in list(self.tasks)):
            for task in list(self.tasks):
                task.stop()
            time.sleep(0.001)

    def leave_if_ending(self) -> None:
        if self.ending and threading.current_thread() is not threading.main_thread():
            raise SystemExit  # which ends a daemon thread in silence


_process = _Process()
os.register_at_fork(after_in_child=_process.forget_parent)
atexit.register(_process.end)


def finished(job: Job) -> _native.Task:
    """Runs the job to its end. An exception meanwhile, as from Ctrl-C, stops it."""
    uses_hdf5 = job.samples_file is not None
    if uses_hdf5 and _process.hdf5_is_lost:
        raise RunError(
            "this process was forked while another thread was using a samples file, so it cannot "
            'use one itself. Start the workers first, or with the "spawn" method'
        )
    bar = Bar()
    shown = job.progress or (job.progress is None and is_watched())
    show = job.progress if callable(job.progress) else bar if shown else None
    task = None
    try:
        _process.waiting.add(threading.get_ident())
        _process.leave_if_ending()
        task = job.start()
        _process.tasks[task] = uses_hdf5
        _watch(task, show)
        _process.leave_if_ending()
        return task
    except BaseException as reason:
        if task is not None:
            _stop(task, job, reason)
        raise
    finally:
        if task is not None and task.wait(0):
            _process.tasks.pop(task, None)
        _process.waiting.discard(threading.get_ident())
        bar.clear()


def _watch(task: _native.Task, show: Callable[[Progress], object] | None) -> None:
    last = None
    ended = False
    while not ended:
        ended = task.wait(_POLL_SECONDS)
        if show is not None and (now := task.progress()) is not None and now != last:
            show(Progress(*now))
            last = now


def _stop(task: _native.Task, job: Job, reason: BaseException) -> None:
    """A job that is slow to notice ends in the background, unless it has files to close."""
    has_files = task.stop() and (job.samples_file is not None or job.has("checkpoint"))
    while not task.wait(_STOP_SECONDS):
        if not has_files:
            return
    if job.has("checkpoint"):
        try:
            task.report()
        except Exception as outcome:
            reason.add_note(str(outcome))  # it says whether the work is saved
