"""The radio's buttons and display: an emulator's own, or a real one's through a person."""

from collections.abc import Callable

from maritime import dsc
from maritime.errors import Refused, Unobservable
from maritime.procedures import Action, Alarm
from maritime.procedures._internal import Sound
from maritime.radio._internal import Emulator


class Panel:
    """With nobody at it."""

    is_disturbed = True  # so that it may not be on standby

    def reset(self) -> None:
        pass

    def forget(self) -> None:
        """From now on, only what is new counts."""

    def press(self, action: Action, instruction: str) -> None:
        raise Unobservable(f"nobody is there to {instruction}")

    def shows(self, call: dsc.Call) -> bool | None:
        """Whether it displays the call as a sound one; None if that cannot be told."""
        return None

    def has_sounded(self, sound: Sound) -> bool | None:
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

    def has_sounded(self, sound: Sound) -> bool:
        return any(isinstance(each, Alarm) and each.sound == sound for each in self.emulator.display)


class Person(Panel):
    def __init__(self, ask: Callable[[str], str]) -> None:
        self._ask = ask

    def reset(self) -> None:
        if self.is_disturbed:
            self._ask("Clear any alarm or alert, so that the radio is on standby. Then press Enter. ")
        self.is_disturbed = False

    def press(self, action: Action, instruction: str) -> None:
        self.is_disturbed = True
        if self._ask(f"Press Enter, and then {instruction}; or type s to skip. ").strip().lower() == "s":
            raise Unobservable(f"the operator chose not to {instruction}")

    def shows(self, call: dsc.Call) -> bool | None:
        return self._confirm(f"Does the radio show, with no mark of errors: {call}?")

    def has_sounded(self, sound: Sound) -> bool | None:
        return self._confirm(f"Did the {sound.replace('_', ' ')} alarm start just now?")

    def _confirm(self, question: str) -> bool | None:
        self.is_disturbed = True
        return {"y": True, "n": False}.get(self._ask(f"{question} [y/n/cannot tell] ").strip().lower()[:1])
