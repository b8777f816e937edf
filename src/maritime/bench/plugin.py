"""For pytest: the `radio` and `bench` fixtures, and the --radio option."""

from __future__ import annotations

from collections.abc import Generator, Iterator
from typing import TYPE_CHECKING

import pytest

from maritime.errors import Unobservable

if TYPE_CHECKING:
    from maritime.bench.session import Bench
    from maritime.radio import Radio


def pytest_addoption(parser: pytest.Parser) -> None:
    group = parser.getgroup("maritime")
    group.addoption(
        "--radio", default="virtual://class-d", metavar="URL", help="the DSC radio to test, as a URL or TOML file"
    )


@pytest.fixture(scope="session")
def radio(pytestconfig: pytest.Config) -> Iterator[Radio]:
    """The radio of --radio. It is opened once, as opening a port can pulse its lines."""
    from maritime.radio import open_radio

    with open_radio(pytestconfig.getoption("radio")) as opened:
        yield opened


@pytest.fixture
def bench(radio: Radio, pytestconfig: pytest.Config) -> Iterator[Bench]:
    """Plays the other stations. With pytest's -s, a person can be asked to press buttons."""
    from maritime.bench.session import Bench, settle

    fresh = Bench(radio, ask=input if pytestconfig.getoption("capture") == "no" else None)
    fresh.reset()
    yield fresh
    settle(fresh)


@pytest.hookimpl(wrapper=True)
def pytest_runtest_call() -> Generator[None, None, None]:
    try:
        yield
    except Unobservable as why:
        pytest.skip(str(why))
