"""The states, timers and triggers of every table. A member's text is what logs and diagrams show."""

from enum import StrEnum, auto


class State(StrEnum):
    IDLE = auto()  # every procedure begins here
    ENDED = auto()

    # One's own distress
    ALERTING = auto()
    PAUSED = auto()
    ACKNOWLEDGED = auto()
    CANCELLED = auto()
    ARMING = auto()
    CLOSED_LOOP = auto()
    OPEN_LOOP = auto()

    # Another station's
    FRESH = auto()  # its first attempt may still be on the air
    OPEN = auto()
    PERSISTING = auto()  # it goes on, unanswered
    RELAYED = auto()
    ANSWERING = auto()  # an acknowledgement waits for its time

    # Calling
    QUEUED = auto()
    SENDING = auto()
    CALLING = auto()
    WAITING = auto()
    UNANSWERED = auto()
    RESTING = auto()

    # Being called, and talking
    COUNTING = auto()
    HELD = auto()
    RINGING = auto()
    MISSED = auto()
    OFFERED = auto()
    LISTENING = auto()
    TALKING = auto()
    ENDING = auto()

    # One's own position, which is also FRESH
    OLD = auto()
    UNKNOWN = auto()


class Timer(StrEnum):
    """A table may act when one runs out, or only ask whether it is running."""

    FORGET = auto()

    # One's own distress
    REPEAT_DUE = auto()
    ARMED = auto()
    SLOW_DOWN = auto()
    UNANSWERED = auto()

    # Another station's
    ATTEMPT_OVER = auto()  # from the first alert
    ATTEMPT_ENDED = auto()  # from the latest
    MAY_ANSWER = auto()
    ANSWER_DUE = auto()
    ACKS_OVER = auto()
    IN_FLIGHT = auto()
    QUIET = auto()

    # Other traffic
    NO_REPLY = auto()
    MAY_REPLY = auto()
    TOO_LATE = auto()
    SEQUENCE_OVER = auto()
    COUNTED_DOWN = auto()
    RESTED = auto()
    ABANDONED = auto()

    # One's own position
    REMINDER_DUE = auto()
    ERASURE_DUE = auto()


class Trigger(StrEnum):
    """What else can happen to a procedure, besides a timer running out and an operator's action."""

    ALERT = auto()
    RELAY = auto()
    ACK_HEARD = auto()
    RELAY_ACK_HEARD = auto()
    CANCEL_HEARD = auto()
    RELAY_OVERHEARD = auto()  # one that was addressed to another station
    RELAYED_BY_US = auto()
    CALL_HEARD = auto()
    REPLY_HEARD = auto()
    END_HEARD = auto()
    SENT = auto()
    FIX = auto()
    SWITCHED_ON = auto()
