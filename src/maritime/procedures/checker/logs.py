"""A timed log of calls, as the checker sees it: from the simulator, a receiver, or a bench."""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from operator import attrgetter
from typing import NamedTuple

from maritime._support import settings
from maritime._support.untyped import Parsed
from maritime.dsc._internal import PARSERS, RECEPTION_KEYS, TYPE_BY_KIND
from maritime.errors import InvalidValue
from maritime.identity import Kind, Mmsi
from maritime.spectrum import Band
from maritime.spectrum._internal import CHANNEL_70_HZ, PerBand

CLASS_BY_KIND: dict[Kind | None, str] = {Kind.COAST: "coast", Kind.MOB: "M", Kind.HANDHELD: "H"}
TEXT_KEYS = ("kind", "category", "to", "ack", "casualty", "nature", "telecommand", "telecommand2", "mode", "time")
KNOWN_KEYS = {"kind", *PARSERS, *RECEPTION_KEYS}
LATEST_TIME_S, FULL_CIRCLE_DEG = 1e12, 360
# Of one call. The longest has 200 dots and an expansion.
SHORTEST_S, LONGEST_S = PerBand(vhf=0.4, mf_hf=6.2), PerBand(vhf=1.0, mf_hf=12.5)
ALERT_S = PerBand(vhf=0.45, mf_hf=7.2)
DECODING_S = 3  # that a receiver may take to log a call
SAME_CALL_S = 0.2  # within which two receivers log one call; less than any call lasts
MOST_COMPARED = 200  # of the calls in one span of time, so that a flood costs no more than a steady log


@dataclass(frozen=True, slots=True, eq=False)
class Logged:
    """A call at its start. The frequency is None where only the band is known, and the class where it is not stated."""

    t: float
    sender: str
    band: Band
    frequency_hz: int | None
    record: Mapping[str, Parsed]
    keeper: str  # the station or receiver that logged it
    equipment: str | None = None
    automatic: bool | None = None
    bands: tuple[Band, ...] = tuple(Band)  # of its sender
    known_end_s: float | None = None

    def __getitem__(self, key: str) -> Parsed:
        return self.record.get(key)

    @property
    def on_vhf(self) -> bool:
        return self.band is Band.VHF

    @property
    def from_coast(self) -> bool:
        return self.equipment == "coast"

    @property
    def channel(self) -> object:
        return self.frequency_hz or self.on_vhf

    @property
    def about(self) -> str | None:
        return self.sender if self["kind"] in ("distress_alert", "distress_cancel") else self.record.get("casualty")

    @property
    def earliest_end_s(self) -> float:
        return self.t + SHORTEST_S.on(self.band) if self.known_end_s is None else self.known_end_s

    @property
    def latest_end_s(self) -> float:
        return self.t + LONGEST_S.on(self.band) if self.known_end_s is None else self.known_end_s


class Spoken(NamedTuple):
    t: float
    sender: str
    phrase: str
    casualty: str | None
    is_overheard: bool


def between(calls: list[Logged], after_s: float, until_s: float) -> list[Logged]:
    """Of calls in order, those that begin in a span. Of very many, the first and the last ones."""
    first, end = (bisect_right(calls, t, key=attrgetter("t")) for t in (after_s, until_s))
    if end - first <= MOST_COMPARED:
        return calls[first:end]
    return calls[first : first + MOST_COMPARED // 2] + calls[end - MOST_COMPARED // 2 : end]


class Timeline:
    """What was logged by one clock. `source` names the recording whose start is its zero, if there is one."""

    def __init__(self, source: str) -> None:
        self.source, self.end_s = source, 0.0
        self.keepers: set[str] = set()
        self.sent: list[Logged] = []
        self.overheard: list[Logged] = []
        self.receptions: dict[tuple[str, str], list[Logged]] = defaultdict(list)  # by receiver and sender
        self.happenings: dict[tuple[str, str], list[float]] = defaultdict(list)  # by station and name
        self.spoken: list[Spoken] = []

    def calls(self) -> list[Logged]:
        """In order, as it leaves the rest. A call that several stations received counts once."""
        for received in self.receptions.values():
            received.sort(key=attrgetter("t"))
        for times in self.happenings.values():
            times.sort()
        senders, calls = {each.sender for each in self.sent}, list(self.sent)
        latest: dict[object, Logged] = {}
        for call in sorted(self.overheard, key=attrgetter("t")):
            last = latest.get(key := (call.sender, call.channel, call["kind"]))
            is_copy = last is not None and last.keeper != call.keeper and call.t - last.t < SAME_CALL_S
            if not (is_copy or call.sender in senders):
                calls.append(call)
                latest[key] = call
        return sorted(calls, key=attrgetter("t"))

    def follows(self, station: str) -> bool:
        """Whether the log is kept at this station, so that it has all that the station sent and heard."""
        return station in self.keepers

    def received(self, station: str, sender: str, after_s: float, until_s: float) -> list[Logged]:
        return between(self.receptions.get((station, sender), []), after_s, until_s)

    def reached(self, call: Logged, station: str) -> bool:
        """Unless the log says who heard what, every call is taken to reach everyone."""
        if not (self.receptions and self.follows(station)):
            return True
        near_s = LONGEST_S.on(call.band) + DECODING_S
        return any(
            each.channel == call.channel and call.t <= each.latest_end_s <= call.t + near_s
            for each in self.received(station, call.sender, call.t - near_s, call.t + near_s)
        )

    def happened(self, station: str, names: Iterable[str], start_s: float, end_s: float) -> bool:
        times = (self.happenings.get((station, name), []) for name in names)
        return any(bisect_left(each, start_s) < bisect_right(each, end_s) for each in times)


class Log:
    """`t` is on one clock throughout. `at` counts from the start of its `source`, so each has a timeline."""

    def __init__(self) -> None:
        self._timelines: dict[str | None, Timeline] = {}

    @property
    def timelines(self) -> list[Timeline]:
        return list(self._timelines.values())

    def add(self, entry: object) -> str | None:
        """Take an event, or a call record with its time in `t` or `at`. Raises `InvalidValue` for anything else.

        A sound record of something that cannot be judged gives the reason.
        """
        if not isinstance(entry, Mapping):
            raise InvalidValue("it is not a JSON object")
        settings.require_version(entry.get("version", 1))
        has_clock = entry.get("t") is not None
        t = entry.get("t" if has_clock else "at")
        if isinstance(t, bool) or not isinstance(t, int | float) or not abs(t) < LATEST_TIME_S:
            raise InvalidValue("it has no time in seconds, under 't' or 'at'")
        event, station, record = entry.get("event"), str(entry.get("station")), entry.get("call", entry)
        is_call = event in (None, "sent", "received")
        if not is_call and event != "lost" and (record is not entry or "kind" in entry):
            raise InvalidValue(f"the event of a call is 'sent', 'received' or 'lost', not {event!r:.40}")
        unjudged = _why_unjudged(record) if is_call else None
        logged = _logged(t, entry, record) if is_call and not unjudged else None

        source = None if has_clock else str(entry.get("source") or "")
        timeline = self._timelines.setdefault(source, Timeline(source or ""))
        timeline.end_s = max(timeline.end_s, t)
        if event:
            timeline.keepers.add(station)
        if event in ("spoken", "heard"):
            casualty = entry.get("casualty")
            speaker = str(entry.get("from") or station)
            timeline.spoken.append(
                Spoken(
                    t, speaker, str(entry.get("phrase")), None if casualty is None else str(casualty), event == "heard"
                )
            )
        if not is_call:
            timeline.happenings[station, str(entry.get("do", event))].append(t)
        elif logged:
            (timeline.sent if event == "sent" else timeline.overheard).append(logged)
            if event == "received":
                timeline.receptions[station, logged.sender].append(logged)
        return unjudged


def _why_unjudged(record: object) -> str | None:
    if not isinstance(record, Mapping) or "kind" not in record:
        raise InvalidValue("it holds no call record")
    if record.get("status") == "damaged":
        return "the call is damaged"
    if record["kind"] == "atis":
        return "ATIS is no DSC call"
    if record.get("reported") and not (record.get("from") and record["kind"]):
        return "the radio did not report enough of the call"
    return None


def _band_of(record: Mapping[str, Parsed]) -> Band:
    """As stated; or else a call that names a frequency, and not a VHF channel, is on MF/HF."""
    named = record.get("rx") or record.get("tx")
    is_lower = isinstance(named, Mapping) and "vhf_channel" not in named
    return Band(record.get("band") or (Band.HF if is_lower else Band.VHF))


def _logged(t: float, entry: Mapping[str, Parsed], record: Mapping[str, Parsed]) -> Logged:
    for key in TEXT_KEYS:
        if not isinstance(record.get(key), str | None):
            raise InvalidValue(f"its '{key}' is not text")
    for key in ("lat", "lon"):
        if not (
            record.get(key) is None or (isinstance(record[key], int | float) and abs(record[key]) < FULL_CIRCLE_DEG)
        ):
            raise InvalidValue(f"its '{key}' is not a number")
    if not record.get("from"):
        raise InvalidValue("its call has no sender, under 'from'")
    settings.one_of(*TYPE_BY_KIND)(record["kind"])
    sender, hz = Mmsi(record["from"]), entry.get("frequency")
    band = _band_of(record) if hz is None else Band.of(settings.number(1e5, 1e9)(hz))
    equipment = entry.get("class") or CLASS_BY_KIND.get(sender.kind)
    automatic = entry.get("automatic")
    end_s = t if entry.get("event") == "received" else None  # which alone is timed at the call's end
    return Logged(
        t=t if end_s is None else t - ALERT_S.on(band),
        sender=str(sender),
        band=band,
        frequency_hz=round(hz) if hz else CHANNEL_70_HZ if band is Band.VHF else None,
        record={key: value for key, value in record.items() if key in KNOWN_KEYS},  # a keeper may add remarks
        keeper=str(entry.get("station") or entry.get("source")),
        equipment=equipment and settings.one_of("A", "D", "E", "H", "M", "coast")(equipment),
        automatic=None if automatic is None else settings.flag(automatic),
        bands=settings.list_of(Band)(entry.get("bands", list(Band))),
        known_end_s=end_s,
    )
