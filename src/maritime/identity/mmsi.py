"""The nine-digit maritime identity."""

from dataclasses import dataclass
from typing import Self

from maritime.errors import InvalidMmsi
from maritime.identity.countries import Country, countries_by_mid
from maritime.identity.forms import ALL_COAST_STATIONS, FORM_BY_KIND, MMSI_DIGITS, Kind, form_of, why_no_form

LONGEST_SHOWN = 40  # characters of a wrong value, in an error


def is_digits(text: object, count: int | None = None) -> bool:
    """Whether this is a string of ASCII digits; `str.isdigit` alone lets other scripts through."""
    return isinstance(text, str) and text.isascii() and text.isdigit() and count in (None, len(text))


@dataclass(frozen=True, slots=True, order=True, repr=False)
class Mmsi:
    """Any nine digits, as heard on the air. `valid` says whether they are a proper identity."""

    digits: str

    def __post_init__(self) -> None:
        if not is_digits(self.digits, 9):
            raise InvalidMmsi(_why_not_nine_digits(self.digits))

    def __str__(self) -> str:
        return self.digits

    def __repr__(self) -> str:
        return f"Mmsi({self.digits!r})"

    @property
    def kind(self) -> Kind | None:
        form = form_of(self.digits)
        return form.kind if form else None

    @property
    def mid(self) -> int | None:
        """The maritime identification digits, for the forms that have them."""
        form = form_of(self.digits)
        return int(self.digits[len(form.prefix) :][:3]) if form and form.has_mid else None

    @property
    def country(self) -> str | None:
        return self._country.name if self._country else None

    @property
    def country_code(self) -> str | None:
        """The country as an ISO 3166-1 alpha-2 code."""
        return self._country.code if self._country else None

    @property
    def _country(self) -> Country | None:
        mid = self.mid
        return None if mid is None else countries_by_mid().get(mid)

    @property
    def subtype(self) -> str | None:
        """The use that M.585 suggests for this block of numbers. Administrations need not follow it."""
        form = form_of(self.digits)
        if form is None:
            return None
        if self.digits == ALL_COAST_STATIONS:
            return "all"
        serial = self.digits[form.serial_start :]
        return form.subtypes.get(serial[0]) if int(serial) else form.all_zeros_subtype

    @property
    def maker(self) -> int | None:
        """The manufacturer's number of a SART, MOB or EPIRB. 0 marks a test device."""
        form = form_of(self.digits)
        return int(self.digits[3:5]) if form and form.has_maker else None

    @property
    def serial(self) -> int | None:
        """The sequence number of a SART, MOB, EPIRB or AMRD."""
        form = form_of(self.digits)
        if form is None or form.has_mid or form.kind is Kind.COAST:
            return None
        return int(self.digits[form.serial_start :])

    @property
    def problem(self) -> str | None:
        """The rule of M.585-9 that these digits break, if any."""
        form = form_of(self.digits)
        if form is None:
            return why_no_form(self.digits)
        if form.has_mid and self._country is None:
            return f"MID {self.mid} is not allocated to any country ({form.title}, M.585-9 {form.clause})"
        return None

    @property
    def valid(self) -> bool:
        return self.problem is None

    def validate(self) -> Self:
        """Return this identity, or raise `InvalidMmsi` with the rule that it breaks."""
        if problem := self.problem:
            raise InvalidMmsi(f"{self}: {problem}")
        return self

    def dsc_address(self, unit: int = 0) -> str:
        """The ten digits sent in a call. The last tells apart the sets of one station (M.1080)."""
        return self.digits + (_padded("unit", unit, 1) if unit else "0")

    @classmethod
    def from_dsc_address(cls, address: str) -> Self:
        if not is_digits(address, 10):
            raise InvalidMmsi(f"{address!r} is not a DSC address, which is a string of 10 digits")
        return cls(address[:9])

    @classmethod
    def repair(cls, value: int | str) -> "Repair | None":
        """Restore leading zeros lost by storing an identity as a number; None if that cannot explain it."""
        text = str(value)
        if not is_digits(text) or len(text) not in (7, 8, 9):
            return None
        padded = cls(text.zfill(9))
        if not padded.valid:
            return None
        if len(text) == MMSI_DIGITS:
            return Repair(padded, certain=True, reason="all nine digits are there")
        if padded.kind is Kind.GROUP:
            reason = "a leading zero makes a group identity, but a ship that lost a digit is likelier"
            return Repair(padded, certain=False, reason=reason)
        return Repair(padded, certain=True, reason="restored the leading zeros of a coast station")

    @classmethod
    def ship(cls, mid: int, number: int) -> Self:
        return cls._build(Kind.SHIP, number, mid=mid)

    @classmethod
    def group(cls, mid: int, number: int) -> Self:
        return cls._build(Kind.GROUP, number, mid=mid)

    @classmethod
    def coast(cls, mid: int, number: int) -> Self:
        """Number 0 addresses all the coast stations of the country."""
        return cls._build(Kind.COAST, number, mid=mid)

    @classmethod
    def all_coast_stations(cls) -> Self:
        """The address of every VHF coast station."""
        return cls(ALL_COAST_STATIONS)

    @classmethod
    def sar_aircraft(cls, mid: int, number: int) -> Self:
        return cls._build(Kind.SAR_AIRCRAFT, number, mid=mid)

    @classmethod
    def aid_to_navigation(cls, mid: int, number: int) -> Self:
        return cls._build(Kind.AID_TO_NAVIGATION, number, mid=mid)

    @classmethod
    def craft(cls, mid: int, number: int) -> Self:
        return cls._build(Kind.CRAFT, number, mid=mid)

    @classmethod
    def handheld(cls, mid: int, number: int) -> Self:
        return cls._build(Kind.HANDHELD, number, mid=mid)

    @classmethod
    def sart(cls, maker: int, serial: int) -> Self:
        return cls._build(Kind.SART, serial, maker=maker)

    @classmethod
    def mob(cls, maker: int, serial: int) -> Self:
        return cls._build(Kind.MOB, serial, maker=maker)

    @classmethod
    def epirb(cls, maker: int, serial: int) -> Self:
        return cls._build(Kind.EPIRB, serial, maker=maker)

    @classmethod
    def amrd(cls, serial: int) -> Self:
        return cls._build(Kind.AMRD, serial)

    @classmethod
    def _build(cls, kind: Kind, number: int, *, mid: int | None = None, maker: int | None = None) -> Self:
        form = FORM_BY_KIND[kind]
        if form.has_mid and mid not in countries_by_mid():
            raise InvalidMmsi(f"MID {mid!r} is not allocated to any country; give one such as 232")
        parts = (
            form.prefix,
            _padded("MID", mid, 3) if form.has_mid else "",
            _padded("maker", maker, 2) if form.has_maker else "",
            _padded("number" if form.has_mid else "serial", number, 9 - form.serial_start),
        )
        return cls("".join(parts))


@dataclass(frozen=True, slots=True)
class Repair:
    """What a value probably was. Unless `certain`, it is a suggestion for a person to confirm."""

    mmsi: Mmsi
    certain: bool
    reason: str


def _padded(name: str, number: int | None, width: int) -> str:
    if not is_digits(str(number)) or len(str(number)) > width:
        raise InvalidMmsi(f"{name} {number!r} does not fit; give a whole number from 0 to {'9' * width}")
    return str(number).zfill(width)


def _why_not_nine_digits(value: object) -> str:
    shown = repr(value) if len(repr(value)) <= LONGEST_SHOWN else repr(value)[: LONGEST_SHOWN - len("...")] + "..."
    if not isinstance(value, str):
        problem = f"{shown} is not a string; an MMSI is nine digits as text, so that leading zeros survive."
    elif not is_digits(value):
        return f"{shown} is not a number; an MMSI is nine digits from 0 to 9, with nothing between them."
    else:
        problem = f"{shown} has {len(value)} digits; an MMSI has 9."
    if is_digits(text := str(value), 10) and text.endswith("0") and Mmsi(text[:9]).valid:
        return f"{problem} If it is a DSC address, which adds a 0, the MMSI is '{text[:9]}'."
    if isinstance(value, int | str) and (repair := Mmsi.repair(value)):
        if repair.certain:
            return f"{problem} This is probably '{repair.mmsi}'."
        return f"{problem} It may be '{repair.mmsi}', which is doubtful: {repair.reason}."
    return problem
