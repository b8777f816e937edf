"""What the other packages may use of this one, beyond its public names. It is not for users, and may change."""

from maritime.identity import beacon_layouts
from maritime.identity.countries import Country, countries_by_mid
from maritime.identity.forms import ALL_COAST_STATIONS, FORM_BY_KIND, MMSI_DIGITS, form_of
from maritime.identity.mmsi import is_digits
from maritime.identity.selective_calls import check_sums, identity_of, signals_of

__all__ = [
    "ALL_COAST_STATIONS",
    "FORM_BY_KIND",
    "MMSI_DIGITS",
    "Country",
    "beacon_layouts",
    "check_sums",
    "countries_by_mid",
    "form_of",
    "identity_of",
    "is_digits",
    "signals_of",
]
