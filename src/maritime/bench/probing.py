"""Calls that sound no alarm, and whose fate the bench can see without a person."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager

from maritime import dsc, modem
from maritime.bench.cases.case import request
from maritime.bench.panels import EmulatedPanel
from maritime.bench.session import AUTOMATIC_REPLY_S, QUIET_S, Bench, send_quietly, settle, state_of
from maritime.bench.state import Proof
from maritime.errors import Unobservable
from maritime.radio._internal import Setting, workings_of
from maritime.signals import Samples
from maritime.spectrum._internal import PerBand

MOST_DISTURBED, RECOVERY_S = 3, 5
EMULATOR_SHOWS_S = PerBand(vhf=0.6, mf_hf=3.5)


@contextmanager
def set_to(bench: Bench, setting: Setting) -> Iterator[None]:
    source = workings_of(bench.radio).parts.source
    assert source
    source.setting = setting
    try:
        yield
    finally:
        source.setting = Setting()


def gets_through(bench: Bench, change: Callable[[Samples], Samples] = lambda audio: audio) -> bool:
    """Whether the radio takes one call, whose audio is changed first. One that the set-up disturbs is sent again."""
    disturbances = state_of(bench).disturbances
    for _ in range(MOST_DISTURBED):
        before = len(disturbances)
        outcome = _one_call(bench, change)
        if len(disturbances) == before:
            return outcome
        bench.wait(RECOVERY_S)
        spoilt, disturbances[before:] = disturbances[before], []
    raise Unobservable(f"the set-up kept disturbing it: {spoilt}")


def _one_call(bench: Bench, change: Callable[[Samples], Samples]) -> bool:
    proofs, panel = state_of(bench).proofs, bench.panel
    by_position = Proof.ANSWERS_POSITION in proofs and Proof.ANSWERS_TEST not in proofs
    call = request(bench, dsc.Telecommand.POSITION if by_position else dsc.Telecommand.TEST)
    is_answered = by_position or Proof.ANSWERS_TEST in proofs
    if not (is_answered or Proof.REPORTS_TEST in proofs or isinstance(panel, EmulatedPanel)):
        raise Unobservable("the radio neither answers nor reports a test call, so its calls cannot be counted")
    bench.require("transmit")
    send_quietly(bench, change(modem.modulate(call, band=bench.band, rate=bench.radio.rate)))
    if isinstance(panel, EmulatedPanel):
        bench.wait(EMULATOR_SHOWS_S.on(bench.band), until=lambda: panel.shows(call))
        is_shown = panel.shows(call)
        panel.reset()  # which spares the wait for its reply
        return is_shown
    if not is_answered:
        is_reported = bench.report_of(call) is not None
        settle(bench)
        return is_reported
    while (reply := bench.next_transmission(AUTOMATIC_REPLY_S.on(bench.band))) and getattr(
        reply.call, "to", None
    ) != call.sender:
        pass  # a late answer to an earlier one
    bench.wait(QUIET_S.on(bench.band))
    return reply is not None
