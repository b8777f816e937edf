"""A person at an emulated radio, for benches that must treat it as a real one."""

from maritime import bench
from maritime.bench.panels import EmulatedPanel, Person
from maritime.procedures._internal import equipment_of
from maritime.radio._internal import workings_of


class Operator(Person):
    """Does as asked, and counts the prompts."""

    def __init__(self, emulator):
        super().__init__(self._answer)
        self.prompts, self._panel, self._seen = [], EmulatedPanel(emulator), None

    def _answer(self, question):
        self.prompts.append(question)
        if "Clear" in question:
            own = equipment_of(self._panel.emulator.station)
            position, fix_time = own.position, own.fix_time_utc
            self._panel.reset()
            if position:  # which clearing a radio does not take from it
                self._panel.emulator.station.fix(position, fix_time, now_s=self._panel.emulator.air.now_s)
        return "y" if self._seen else "n"

    def forget(self):
        self._panel.forget()

    def press(self, action, instruction):
        super().press(action, instruction)
        self._panel.press(action, instruction)

    def shows(self, call):
        self._seen = self._panel.shows(call)
        return super().shows(call)

    def has_sounded(self, sound, *, keep=False):
        self._seen = self._panel.has_sounded(sound)
        return super().has_sounded(sound, keep=keep)


def attended(radio):
    rig = bench.Bench(radio)
    rig.panel = Operator(workings_of(radio).parts.emulator)
    return rig
