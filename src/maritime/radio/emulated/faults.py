"""Ways for an emulated radio to be wrong, so that a bench can be shown to notice."""

from enum import StrEnum, auto
from typing import Self

from maritime.errors import InvalidValue


class Fault(StrEnum):
    NO_REPEAT = "no-repeat"  # sends one distress attempt, and no more
    EARLY_REPEAT = "early-repeat"  # repeats its attempt after 2 min
    FOUR_ALERTS = "four-alerts"  # sends four alerts in an attempt
    GAPS = "gaps"  # leaves gaps between the alerts of an attempt
    IGNORES_ACK = "ignores-ack"  # goes on after its alert is acknowledged
    ANY_ACK = "any-ack"  # takes another ship's acknowledgement for its own
    NO_CANCEL = "no-cancel"  # does not send its self-cancel
    NO_EXPANSION = "no-expansion"  # leaves out the finer position
    STALE_POSITION = "stale-position"  # keeps its first position
    WRONG_HEMISPHERE = "wrong-hemisphere"  # sends west as east
    ACKS_DISTRESS = "acks-distress"  # acknowledges distress alerts by itself
    RELAYS_DISTRESS = "relays-distress"  # relays distress alerts by itself
    NO_ALARM = "no-alarm"  # never sounds an alarm
    ALARM_ON_REPEAT = "alarm-on-repeat"  # sounds the alarm anew for each repeat
    IGNORES_ECC = "ignores-ecc"  # accepts a call whose ECC is wrong
    SINGLE_FORMAT = "single-format"  # accepts an alert whose format specifier came once
    NO_DIVERSITY = "no-diversity"  # drops a call that has an error in either copy
    ANY_ADDRESS = "any-address"  # takes individual calls for other stations
    NO_GROUPS = "no-groups"  # ignores calls to its group
    AREA_EDGE = "area-edge"  # ignores area calls from near the edge of the area
    NO_TEST_REPLY = "no-test-reply"  # does not answer test calls
    SLOW_REPLY = "slow-reply"  # answers automatically, but late
    NO_LISTEN = "no-listen"  # transmits on a busy channel
    BAD_CHECKSUM = "bad-checksum"  # gets its NMEA checksums wrong
    NO_DSE = "no-dse"  # reports positions without their DSE sentence
    OFF_TONE = "off-tone"  # has its tones 25 Hz high
    FAST_CLOCK = "fast-clock"  # sends its bits 400 ppm fast
    SHORT_DOTS = "short-dots"  # sends half of the dot pattern
    DEAF = "deaf"  # needs 15 dB more signal than it should
    OFF_CARRIER = "off-carrier"  # sends 16 ppm off the channel
    OVER_DEVIATION = "over-deviation"  # modulates with an index of 2.7
    WIDE_FILTER = "wide-filter"  # lets the next channel in
    OVERLOADS = "overloads"  # cannot read a strong signal
    NARROW_FILTER = "narrow-filter"  # is off tune, with too little room for a carrier at its tolerance
    NO_SELECTION = "no-selection"  # of a NAVTEX receiver: prints every station and subject
    REFUSES_WARNINGS = "refuses-warnings"  # lets subjects A, B, D and L be switched off
    PRINTS_REPEATS = "prints-repeats"
    ANY_HEADER = "any-header"  # prints a message whose identity is damaged
    KEEPS_BAD_COPY = "keeps-bad-copy"  # takes a message with many errors as received
    HIDES_ERRORS = "hides-errors"  # prints a letter for each lost character

    @classmethod
    def _missing_(cls, value: object) -> Self:
        raise InvalidValue(f"{value!r} is not one of {', '.join(cls)}")


# Those that only the radio at radio frequency can have.
RF_FAULTS = frozenset(
    {Fault.OFF_CARRIER, Fault.OVER_DEVIATION, Fault.WIDE_FILTER, Fault.OVERLOADS, Fault.NARROW_FILTER}
)


NAVTEX_FAULTS = frozenset(list(Fault)[list(Fault).index(Fault.NO_SELECTION) :])  # it can also be deaf, or have no alarm


class Route(StrEnum):
    """What speaks for the bench at radio frequency."""

    SDR = auto()
    GENERATOR = auto()  # with an SDR to listen
    TRANSCEIVER = auto()


class SetUpFault(StrEnum):
    LOOSE_OUTPUT = "loose-output"  # nothing reaches the radio
    QUIET_OUTPUT = "quiet-output"  # the sound card modulates far too little
    LOUD_OUTPUT = "loud-output"
    LOOSE_INPUT = "loose-input"  # nothing reaches the bench
    QUIET_INPUT = "quiet-input"
    CLIPPED_INPUT = "clipped-input"
    DEAD_PORT = "dead-port"  # the pair from the radio is open
    WRONG_BAUD = "wrong-baud"
    NO_FEED = "no-feed"  # the pair to the radio is open
    OWN_GNSS = "own-gnss"  # the radio prefers its own receiver
    GENERATOR_ERROR = "generator-error"  # it has no option for phase modulation
