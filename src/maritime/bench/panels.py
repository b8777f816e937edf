"""The radio's buttons and display: an emulator's own, or a real one's through a person."""

from collections.abc import Callable

from maritime import dsc
from maritime.bench.state import Postponed
from maritime.errors import Refused, Unobservable
from maritime.procedures import Action, Alarm
from maritime.procedures._internal import Sound
from maritime.radio._internal import Emulator

CLEAR = "Clear any alarm or alert, so that the radio is on standby."


class Panel:
    """With nobody at it."""

    is_disturbed = False  # so that it may not be on standby

    def reset(self) -> None:
        pass

    def expect_person(self) -> None:
        """Before a call that somebody will have to deal with."""

    def prepare(self) -> None:
        """Before something is sent to the radio."""

    def forget(self) -> None:
        """From now on, only what is new counts."""

    def press(self, action: Action, instruction: str) -> None:
        raise Unobservable(f"nobody is there to {instruction}")

    def shows(self, call: dsc.Call) -> bool | None:
        """Whether it displays the call as a sound one; None if that cannot be told."""
        return None

    def has_sounded(self, sound: Sound, *, keep: bool = False) -> bool | None:
        """With `keep`, the call is to stay open on the radio."""
        return None


class EmulatedPanel(Panel):
    def __init__(self, emulator: Emulator) -> None:
        self.emulator = emulator

    def reset(self) -> None:
        self.emulator.restart()

    def forget(self) -> None:
        self.emulator.display.clear()

    def press(self, action: Action, instruction: str) -> None:
        try:
            self.emulator.act(action)
        except Refused as refusal:
            raise AssertionError(f"it would not {instruction}: {refusal}") from None

    def shows(self, call: dsc.Call) -> bool:
        return any(
            isinstance(each, dsc.Call) and (each.kind, each.sender) == (call.kind, call.sender)
            for each in self.emulator.display
        )

    def has_sounded(self, sound: Sound, *, keep: bool = False) -> bool:
        return any(isinstance(each, Alarm) and each.sound == sound for each in self.emulator.display)


class Person(Panel):
    """Is asked to clear the radio only when that matters, and along with another request if there is one."""

    def __init__(self, ask: Callable[[str], str]) -> None:
        self._ask, self._needs_clearing = ask, False

    def reset(self) -> None:
        self._needs_clearing = self.is_disturbed

    def prepare(self) -> None:
        if self._needs_clearing:
            self._ask(f"{CLEAR} Then press Enter. ")
            self._needs_clearing = self.is_disturbed = False

    def press(self, action: Action, instruction: str) -> None:
        first = f"{CLEAR} " if self._needs_clearing else ""
        self._needs_clearing, self.is_disturbed = False, True
        if self._ask(f"{first}Press Enter, and then {instruction}; or type s to skip. ").strip().lower() == "s":
            raise Unobservable(f"the operator chose not to {instruction}")

    def shows(self, call: dsc.Call) -> bool | None:
        return self.confirm(f"Does the radio show, with no mark of errors: {call}?")

    def has_sounded(self, sound: Sound, *, keep: bool = False) -> bool | None:
        return self.confirm(f"Did the {sound.replace('_', ' ')} alarm start just now?", keep=keep)

    def confirm(self, question: str, *, keep: bool = False) -> bool | None:
        then = "Silence it but keep the call open" if keep else "Clear the radio to standby"
        self.is_disturbed = keep
        return {"y": True, "n": False}.get(
            self._ask(f"{question} {then}, and answer [y/n/cannot tell] ").strip().lower()[:1]
        )


class Away(Panel):
    """Stands in for a person who will come later."""

    def press(self, action: Action, instruction: str) -> None:
        raise Postponed

    def expect_person(self) -> None:
        raise Postponed
