import pytest
from hypothesis import given
from hypothesis import strategies as st

from maritime import Position, sim
from maritime import procedures as do
from maritime.errors import InvalidValue
from maritime.spectrum.paths import Link

from support import COAST, in_browser, needs_program, run, run_json

PAIR = """
duration = "10 min"
[[station]]
mmsi = "002329999"
class = "coast"
position = [50, 0]
bands = ["vhf", "mf"]
[[station]]
mmsi = "232001234"
class = "A"
bands = ["{band}"]
position = [{lat}, 0]
{ship}
[[action]]
at = 10
station = "232001234"
do = "distress"
{more}
"""


def text(km=20, band="vhf", ship="", more=""):
    return PAIR.format(lat=50 - km / 111.195, band=band, ship=ship, more=more)


def wait_s(**options):
    return next(sim.acknowledgement_times(sim.parse(text(**options)), [0]))


def named(events, name):
    return [each for each in events if each.event == name]


@pytest.mark.parametrize(("band", "range_km"), [("vhf", Link(heights_m=(25, 100)).range_km())])
def test_stations_hear_each_other_within_range(band, range_km):
    assert wait_s(km=0.95 * range_km, band=band) < 140
    assert wait_s(km=1.2 * range_km, band=band) is None


def test_a_ship_that_comes_into_range_sends_where_it_then_is():
    events = list(sim.simulate(sim.parse(text(km=125, ship="speed_kn = 300\ncourse_deg = 0"))))
    first = named(events, "received")[0]
    assert first.t > 220
    assert first.call.position.distance_km(Position(50, 0)) == pytest.approx(125 - first.t * 300 * 1.852 / 3600, abs=2)


def test_links_and_faults():
    between = 'between = ["002329999", "232001234"]'
    assert wait_s(km=2000, band="mf", more=f"[[link]]\n{between}") < 140
    assert 220 < wait_s(more=f"[[fault]]\n{between}\nuntil = 100") + 10 < 310
    assert wait_s(more='[[fault]]\nstation = "002329999"\nat = 11') is None


def test_loss_follows_the_receivers_curve_and_so_does_the_modem():
    link = '[[link]]\nbetween = ["002329999", "232001234"]\nebn0_db = 2'
    calls = "".join(
        f'[[action]]\nat = {9 * n}\nstation = "002329999"\ndo = "call"\ncategory = "safety"\n' for n in range(60)
    )
    scenario = sim.parse(text().partition("[[action]]")[0] + calls + link)
    for audio in (False, True):
        heard = [
            each for each in named(sim.simulate(scenario, audio=audio), "received") if hasattr(each.call, "sender")
        ]
        assert 30 < len(heard) < 56


def test_half_duplex_and_collisions():
    both = sim.parse(text(more='[[action]]\nat = 10\nstation = "002329999"\ndo = "call"\ncategory = "safety"'))
    assert {each.text for each in named(sim.simulate(both), "lost")} == {"its own transmitter was on"}
    assert "collision" in [each.text for each in named(sim.simulate(sim.load("crowded")), "lost")]


def test_the_same_seed_gives_the_same_run():
    first, again, other = (run("simulate", "crowded", "--seed", seed, "--json").out for seed in (1, 1, 2))
    assert first == again != other


def test_an_operator_of_ones_own():
    events = sim.simulate(sim.load("yacht"), operators={COAST: lambda prompt: do.Relay()})
    assert {each.call.kind for each in named(events, "sent")} == {"distress_alert", "distress_relay"}


def test_a_forbidden_action_is_refused_with_its_clause_and_the_run_goes_on():
    events = list(sim.simulate(sim.parse(text(more='[[action]]\nat = 11\nstation = "232001234"\ndo = "dismiss"'))))
    assert "3.2.4" in named(events, "refused")[0].details["clause"]
    assert named(events, "sent")[-1].call.kind == "distress_ack"


def test_what_a_station_hears_decodes(tmp_path):
    run("simulate", "yacht", "--audio", "--wav", "002329999", tmp_path / "coast.wav")
    records = run_json("decode", tmp_path / "coast.wav")
    assert [each["at"] for each in records] == pytest.approx([10.017 + 0.45 * n for n in range(5)], abs=0.002)


def test_runs_give_the_same_spread_in_parallel(scheduler):
    alone = run_json("simulate", "yacht", "--runs", 30)
    assert 5 < alone[-1]["summary"]["fastest_s"] < alone[-1]["summary"]["slowest_s"] < 22
    assert run_json("simulate", "yacht", "--runs", 30, "--jobs", 2) == alone
    assert run_json("simulate", "yacht", "--runs", 30, "--scheduler", scheduler) == alone


@needs_program("chromium")
def test_the_report_in_a_browser(tmp_path):
    hostile = "name = \"<script>document.title='run'</script>\""
    early = '[[action]]\nat = 30\nstation = "002329999"\ndo = "acknowledge"\ninsist = true'
    (tmp_path / "a.toml").write_text(text(band="mf", ship=hostile, more=early))
    run("simulate", tmp_path / "a.toml", "--report", tmp_path / "a.html")
    page = in_browser(tmp_path / "a.html")
    assert "<title>a</title>" in page
    assert "<script" not in page
    assert "M.541 A1-3.3.2" in page
    assert page.count('marker-end="url(#head)"') >= 1


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ('"10 min"', '"10 minuets"', "duration: .*such as"),
        ('class = "A"', 'clas = "A"', "station 2: 'clas': did you mean 'class'"),
        ('class = "A"', 'class = "Z"', "station 2: class: .*A, D, E"),
        ('mmsi = "002329999"', "mmsi = 2329999", "station 1: mmsi: .*probably '002329999'"),
        ('do = "distress"', 'do = "distres"', "action 1: do: .*did you mean 'distress'"),
        ('do = "distress"', 'do = "call"\nto = "227005678"\nchannel = 16', "action 1: rx: .*distress"),
        ('station = "232001234"', 'station = "232001235"', r"no \[\[station\]\] has"),
        ("at = 10", "at = 700", "action 1: at: .*0 to 600"),
        ("duration", "version = 2\nduration", "version: .*upgrade"),
    ],
)
def test_a_mistake_names_the_key_and_the_fix(old, new, words):
    with pytest.raises(InvalidValue, match=words):
        sim.parse(text().replace(old, new))


@given(st.data())
def test_any_value_in_a_scenario_is_refused_or_runs(data):
    lines = (sim.scenario.EXAMPLES / f"{data.draw(st.sampled_from(sim.examples()))}.toml").read_text().splitlines()
    index = data.draw(st.sampled_from([index for index, line in enumerate(lines) if " = " in line]))
    value = data.draw(st.sampled_from(["0", "-1", "nan", "1e30", '""', "[]", "[[1]]", "{}", "true", "12:00:00", '"E"']))
    lines[index] = f"{lines[index].partition(' = ')[0]} = {value}"
    try:
        scenario = sim.parse("\n".join(lines))
    except InvalidValue as refusal:
        assert str(refusal)
    else:
        times = [each.t for each in sim.simulate(scenario)]
        assert times == pytest.approx(sorted(times))
