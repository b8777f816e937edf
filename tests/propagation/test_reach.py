import json

import numpy as np
import pytest

from maritime import propagation
from maritime.errors import InvalidValue

from support import in_browser, needs_program, run, run_json

COAST, OCEAN = (50.1, -5.1), (42.0, -35.0)
STATIONS = """duration = 10
[[station]]
name = "<b>West</b>"
mmsi = "002329999"
class = "coast"
position = [50.05, -5.2]
bands = ["vhf", "mf"]
[[station]]
mmsi = "002329998"
class = "coast"
position = [50.4, -3.48]
"""


def test_near_the_transmitter_the_ground_wave_is_that_of_p368_over_a_perfect_earth():
    """300 mV/m at 1 km from 1 kW."""
    assert propagation.ground_wave_dbuv_m([1, 10], 2.1875) == pytest.approx([109.54, 89.54], abs=0.2)


def test_land_weakens_it_alike_both_ways():
    land = np.array([[0, 0, 0, 0], [1, 0, 0, 0], [0, 0, 0, 1], [1, 1, 1, 1]], bool)
    sea, out, back, inland = propagation.ground_wave_dbuv_m(200, 2.1875, land=land)
    assert sea > out == pytest.approx(back) and out > inland


def test_the_high_band_serves_by_day_and_the_low_by_night():
    day = propagation.predict(OCEAN, COAST, [[4.2075], [16.8045]], month=1, hour_utc=[13, 1])
    assert (day.reliability > 0.5).tolist() == [[False, True], [True, False]]
    assert (day.reliability_low <= day.reliability).all() and (day.reliability <= day.reliability_high).all()


def test_a_skip_zone():
    ships = (50.1, [-6, -14, -40])
    assert (propagation.predict(ships, COAST, 16.8045, month=1, hour_utc=18).reliability > 0.5).tolist() == [1, 0, 1]


@pytest.mark.parametrize("end", [(90, 0), (-90, 0), (80, 174.9), (-50.1, 174.9), COAST])
def test_poles_antipodes_and_no_distance_get_an_answer_or_a_refusal(end):
    try:
        found = propagation.predict(COAST, end, 8.4145, month=6, hour_utc=np.arange(24))
    except InvalidValue as refusal:
        assert end in ((-50.1, 174.9), COAST), refusal
    else:
        assert ((found.reliability >= 0) & (found.reliability <= 1)).all()


def test_reach(tmp_path):
    path = ["reach", "--from", "42,-35", "--to", "50.1,-5.1", "--month", 1]
    records = run_json(*path, "--plot", tmp_path / "day.png")
    assert len(records) == 24 * 6 and (tmp_path / "day.png").read_bytes()[1:4] == b"PNG"
    assert {"hour_utc", "mhz", "ground_dbuv_m", "sky_dbuv_m", "basic_muf_mhz", "noise_fa_db"} < records[0].keys()
    assert "MHz" in run(*path, "--mhz", 156.525, status=2).err


@needs_program("chromium")
def test_coverage(tmp_path, scheduler):
    (scenario := tmp_path / "coast.toml").write_text(STATIONS)
    page, shapes = tmp_path / "map.html", tmp_path / "map.geojson"
    alone = run_json("coverage", scenario, "--grid", 30, "--report", page, "--geojson", shapes)
    assert run_json("coverage", scenario, "--grid", 30, "--jobs", 2) == alone
    assert run_json("coverage", scenario, "--grid", 30, "--scheduler", scheduler) == alone
    assert "&lt;b&gt;West" in (shown := in_browser(page)) and "<b>West" not in shown and "A2" in shown
    assert json.loads(shapes.read_text())["features"]
