from itertools import count, islice
from random import Random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from maritime import telex
from maritime.telex import code
from maritime.telex.arq import State, spoiling, work

from support import run, run_json

TEXTS = st.text("ABKZ019 ./\n", max_size=120)
PAIRS = [("232001234", "364775427"), ("32610", "1234")]


def letters(signals):
    return "".join(code.LETTER.get(each, "-") for each in signals)


def with_fade(path, first_cycle, cycles):
    halves = count()
    return lambda signals: () if 0 <= next(halves) // 2 - first_cycle < cycles else path(signals)


def test_the_call_and_check_sums_of_the_itus_example():
    master, slave = telex.Link("002320204", to="364775427"), telex.Link("364775427")
    master.close()
    cycles = [(letters(sent), letters(answer)) for sent, answer in work(master, slave, lambda each: each)]
    assert [sent for sent, _ in cycles[:3]] == ["P-E", "-AR", "DBY"]
    assert cycles[3:6] == [("V-V", "Z"), ("-OT", "E"), ("VTM", "R")]
    assert slave.peer == "002320204" and "PEARDBY" in run("mmsi", "364775427").out


@settings(max_examples=300)
@given(st.sampled_from(PAIRS), TEXTS, TEXTS, st.integers(0, 1 << 32), st.integers(0, 150), st.sampled_from([0, 40]))
def test_nothing_is_lost_doubled_or_out_of_order(pair, out, back, seed, fade_at, fade_cycles):
    """A third of what is sent is spoilt, and a long fade may force rephasing."""
    master, slave = telex.Link(pair[0], to=pair[1]), telex.Link(pair[1])
    master.write(f"{out}+?")
    slave.write(back)
    slave.close()
    path = with_fade(spoiling(1 / 3, Random(seed)), fade_at, fade_cycles)
    assert len(list(islice(work(master, slave, path), 5000))) < 5000
    there, here = slave.read(), master.read()
    assert f"{out}+?".startswith(there) and back.startswith(here)
    if State.ENDED in (master.state, slave.state) or not fade_cycles:
        assert (there, here) == (f"{out}+?", back)


@settings(max_examples=100)
@given(st.sampled_from(PAIRS), TEXTS, st.integers(0, 1 << 32), st.integers(0, 60))
def test_the_receiving_end_breaks_in_and_the_rest_follows_its_turn(pair, out, seed, break_at):
    master, slave = telex.Link(pair[0], to=pair[1]), telex.Link(pair[1])
    master.write(out := f"{out} ETA 1400 " * 20)
    master.close()
    slave.write("QSL+?")
    for cycle, _ in enumerate(islice(work(master, slave, spoiling(0.1, Random(seed))), 5000)):
        if cycle == break_at:
            slave.break_in()
    assert (slave.read(), master.read()) == (out, "QSL+?")


def test_a_link_rephases_after_a_fade():
    master, slave = telex.Link("232001234", to="364775427"), telex.Link("364775427")
    master.write(text := "RY 12 " * 30)
    master.close()
    states = [master.state for _ in work(master, slave, with_fade(lambda each: each, 20, 40))]
    assert State.CALLING in states[20:] and slave.read() == text


def test_a_call_to_another_is_not_answered():
    master = telex.Link("232001234", to="364775427")
    assert not any(answer for _, answer in work(master, telex.Link("002320204"), lambda each: each))
    assert master.state is State.FAILED


@pytest.mark.parametrize("loss", [0, 0.3])
def test_a_call_to_the_coast_follows_m492_and_a_listener_reads_it(tmp_path, loss):
    options = ["--message", "ETA 1400", "--loss", loss, "-o", tmp_path / "link.wav"]
    said = "\n".join(each["text"] for each in run_json("telex", "call", "TLX0123456", *options))
    order = [said.index(each) for each in ("COAST", "232001234", "GA+?", "TLX0123456+", "MSG+?", "KKKK", "REF", "BRK+")]
    assert order == sorted(order)
    [heard] = run_json("telex", "decode", tmp_path / "link.wav")
    assert heard["to"] == "002329999" and all(each in heard["text"] for each in ("232001234 X", "ETA 1400"))
