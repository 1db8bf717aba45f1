"""Searches that may take long: they say how far they have got, and Ctrl+C ends them early."""

import signal
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor, wait
from contextlib import ExitStack, contextmanager
from dataclasses import replace
from functools import partial
from time import monotonic, sleep
from typing import Any, Generic, TypeVar

from dman_gui.cli.terminal import notify, spinner
from dman_gui.files.exports.summary import progress_text
from dman_gui.language import tr, worded
from dman_gui.model.answers import Outcome, RunwaySaving
from dman_gui.model.plan import Limit, Plan, Status
from dman_gui.model.scenario import Scenario
from dman_gui.rules.decisions import require_possible_pins
from dman_gui.solver.planner import solve
from dman_gui.solver.queries.runway_saving import runway_saving
from dman_gui.solver.stop import Stop

_Answer = TypeVar("_Answer")

_POLL_S = 0.1
_QUIET_S = 1.0
"""A search that ends within this time says nothing."""
_ECHO_S = 0.3
"""A wrapper such as `timeout` may deliver one Ctrl+C twice within this time."""
_COUNT_S = 10


def best_plan(scenario: Scenario) -> Plan:
    """After Ctrl+C, the best plan so far."""
    require_possible_pins(scenario)
    search: _Search[Plan] = _Search(tr("Planning"))

    def on_progress(plan: Plan) -> None:
        text = tr("{progress} Ctrl+C takes this plan.")
        search.progress = text.format(progress=worded(progress_text(plan)))

    return search.run(lambda stop: solve(scenario, stop, on_progress))


def saving_of(scenario: Scenario, best: Plan) -> RunwaySaving | None:
    """None without runway choice, and after Ctrl+C."""
    chose = scenario.settings.choose_runways and best.status is not Status.FCFS
    if not chose or best.limit is Limit.INTERRUPTED:
        return None
    search: _Search[RunwaySaving | None] = _Search(tr("Comparing with the listed runways"))
    return search.run(partial(runway_saving, Outcome(scenario, best)))


def sequence_count(scenario: Scenario, best: Plan) -> int | None:
    """None, with a notice that says why, if the count is out of reach."""
    from dman_gui.solver.queries.counting import count_sequences

    if best.limit in (Limit.INTERRUPTED, Limit.MEMORY):
        notify([tr("The equal-cost sequences were not counted, as no plan was proven best.")])
        return None
    seconds = scenario.settings.time_limit_s
    if seconds is None:
        # The count proves the plan again before it looks for ties.
        seconds = round(_COUNT_S + 2 * best.solve_time_s)
    limited = replace(scenario, settings=replace(scenario.settings, time_limit_s=seconds))
    search: _Search[int | None] = _Search(tr("Counting"))
    search.progress = tr("Counting for up to {seconds:g} s. Ctrl+C skips the count.").format(
        seconds=seconds
    )
    count = search.run(lambda stop: count_sequences(limited, stop))
    if count is None:
        notify([_why_uncounted(search.stop, seconds)])
    return count


def _why_uncounted(stop: Stop, seconds: float) -> str:
    if stop.timed_out:
        text = tr("The equal-cost sequences were not counted in {seconds:g} s. See --time-limit.")
        return text.format(seconds=seconds)
    if stop.hurried:
        return tr("The count of equal-cost sequences was skipped.")
    return tr("The equal-cost sequences could not be counted within the limits of the search.")


class _Search(Generic[_Answer]):
    """Compiled code does not see Ctrl+C, so it runs beside a main thread that does."""

    def __init__(self, activity: str) -> None:
        self.stop = Stop()
        self.progress = ""
        """What to tell the user. The search's thread may set it."""
        self._activity = activity
        self._interrupted = False

    def run(self, job: Callable[[Stop], _Answer]) -> _Answer:
        with ThreadPoolExecutor(1) as pool, ExitStack() as listening:
            # The handler comes first, or a Ctrl+C just as the job begins would leave it running.
            listening.enter_context(_on_ctrl_c(self._interrupt))
            answer = pool.submit(job, self.stop)
            try:
                self._watch(answer)
                listening.close()
                # The system's own handler aborts even a thread that is still compiling.
                with _on_ctrl_c(signal.SIG_DFL):
                    if not answer.done():
                        notify([tr("Finishing. Another Ctrl+C aborts.")])
                    return answer.result()
            finally:
                if not answer.done():
                    self.stop.cancel()

    def _interrupt(self, *_: object) -> None:
        self._interrupted = True
        self.stop.hurry()

    def _watch(self, answer: Future[_Answer]) -> None:
        """Until the answer is there, or shortly after Ctrl+C."""
        began, said = monotonic(), ""
        with spinner(self._activity) as say:
            while wait([answer], _POLL_S).not_done and not self._interrupted:
                if self.progress != said and monotonic() - began > _QUIET_S:
                    say(said := self.progress)
        if self._interrupted:
            sleep(_ECHO_S)


@contextmanager
def _on_ctrl_c(handler: Any) -> Iterator[None]:
    """A program that ignores Ctrl+C, or that has a handler of its own, is left as it is."""
    usual = signal.getsignal(signal.SIGINT) is signal.default_int_handler
    if not usual or threading.current_thread() is not threading.main_thread():
        yield
        return
    signal.signal(signal.SIGINT, handler)
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, signal.default_int_handler)
