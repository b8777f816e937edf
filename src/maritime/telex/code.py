"""The seven-unit code of M.476 and M.625. A signal is a number whose lowest bit is sent first, with B as 1."""

import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass

from maritime.errors import InvalidValue

UNITS, BAUD, SHIFT_HZ, CENTRE_HZ = 7, 100, 170, 1700
REPEAT_SLOTS = 5  # in mode B, from a signal to its repeat
SIGNAL_S, ALL_B = UNITS / BAUD, 0x7F
LOST, WHO_ARE_YOU, NO_FIGURE = "*", "\x05", "\0"

_LETTERS = "ABCDEFGHIJKLMNOPQRSTUVWXYZ\r\n "
_FIGURES = "-?:\x053\0\0\08\x07().,9014'57=2/6+\r\n "
_SIGNALS = bytes.fromhex("47721d53561b35694d171e653959712d2e554b744e3c273a2b63786c5c")
LETTER, FIGURE = dict(zip(_SIGNALS, _LETTERS, strict=True)), dict(zip(_SIGNALS, _FIGURES, strict=True))
AS_LETTER = {letter: signal for signal, letter in LETTER.items()}
AS_FIGURE = {figure: signal for signal, figure in FIGURE.items() if figure != NO_FIGURE}
LETTERS_SHIFT, FIGURES_SHIFT, NO_INFORMATION = 0x5A, 0x36, 0x6A
ALPHA, BETA, RQ = 0x0F, 0x33, 0x66  # the first and the last are also the phasing signals
CS1, CS2, CS3, CS4, CS5 = AS_LETTER["L"], NO_INFORMATION, AS_LETTER["N"], AS_LETTER["G"], AS_LETTER["H"]
SIGNALS = (*_SIGNALS, LETTERS_SHIFT, FIGURES_SHIFT, NO_INFORMATION, ALPHA, BETA, RQ)
LIKE = str.maketrans({"\t": " ", '"': "'", "\u2018": "'", "\u2019": "'", "\u201c": "'", "\u201d": "'", "\u2013": "-"})


def plain(text: str) -> str:
    """In capitals, without accents, and with lines ended by a newline. Raises `InvalidValue` for what has no signal."""
    bare = unicodedata.normalize("NFKD", text.replace("\r\n", "\n").replace("\r", "\n").translate(LIKE).upper())
    bare = "".join(each for each in bare if not unicodedata.combining(each))
    if unknown := sorted(set(bare) - AS_LETTER.keys() - AS_FIGURE.keys()):
        shown = " ".join(map(repr, unknown[:10]))
        raise InvalidValue(f"telex has no {shown}; it has letters, figures and - ? : ( ) . , ' = / +")
    return bare


@dataclass
class Keyboard:
    """Text to signals. It begins with a shift, as it cannot know the printer's."""

    in_figures: bool | None = None

    def signals(self, text: str) -> list[int]:
        signals = []
        for character in text.replace("\n", "\r\n"):
            is_figure = character not in AS_LETTER
            if character not in " \r\n" and is_figure is not self.in_figures:
                signals.append(FIGURES_SHIFT if is_figure else LETTERS_SHIFT)
                self.in_figures = is_figure
            signals.append(AS_FIGURE[character] if is_figure else AS_LETTER[character])
        return signals


@dataclass
class Printer:
    """Signals to text. After one that is lost, which may have been a shift, nothing is sure until the next."""

    in_figures: bool | None = False

    def text(self, signals: Iterable[int | None]) -> str:
        printed = []
        for signal in signals:
            if signal is None:
                printed.append(LOST)
                self.in_figures = None
            elif signal in (LETTERS_SHIFT, FIGURES_SHIFT):
                self.in_figures = signal == FIGURES_SHIFT
            elif signal in LETTER:
                is_sure = self.in_figures is not None or LETTER[signal] == FIGURE[signal]
                printed.append((FIGURE if self.in_figures else LETTER)[signal] if is_sure else LOST)
        return "".join(printed).replace("\r", "").replace(NO_FIGURE, LOST)
