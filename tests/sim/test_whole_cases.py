from maritime import procedures, sim

from support import ROOT, run, run_json

SHIP_AND_COAST = """duration = "20 min"
[[station]]
mmsi = "232001234"
class = "A"
bands = ["mf", "hf"]
position = [49.5, -6.5]
[[station]]
mmsi = "002329999"
class = "coast"
bands = ["mf", "hf"]
position = [50.05, -5.2]
[[action]]
at = 5
station = "232001234"
"""


def events_of(scenario):
    return [each.to_record() for each in sim.simulate(scenario)]


def test_the_right_band_changes_at_sunset():
    answers = [
        each for each in events_of(sim.load("sunset")) if each["event"] == "received" and each["call"]["ack"] == "given"
    ]
    assert {each["frequency"] for each in answers if each["t"] < 2.5 * 3600} == {16_804_500}
    assert {each["frequency"] for each in answers if each["t"] > 7.5 * 3600} == {4_207_500}


def test_a_case_runs_from_the_alert_to_seelonce_feenee():
    events = events_of(sim.load(ROOT / "src/maritime/drill/exercises/sinking.toml"))
    phrases = [each["phrase"] for each in events if each["event"] == "spoken"]
    assert (phrases[0], phrases[-1]) == ("mayday", "seelonce_feenee") and "received_mayday" in phrases
    assert not procedures.check(events)


def test_a_remote_site_hears_what_the_station_cannot():
    far = SHIP_AND_COAST.replace("[50.05, -5.2]", "[10, 100]") + 'do = "distress"\nband = "mf"\n'
    site = far.replace("[[action]]", "[[station.site]]\nposition = [50.05, -5.2]\n[[action]]")
    assert [any(each["event"] == "received" for each in events_of(sim.parse(text))) for text in (far, site)] == [0, 1]


def test_a_call_that_asks_for_telex_is_followed_by_it():
    call = 'do = "call"\nto = "002329999"\ntelecommand = "arq"\nband = "mf"\ntelex = "ETA 1400"\n'
    events = events_of(sim.parse(f'{SHIP_AND_COAST}{call}rx = "2174.5k"\ntx = "2174.5k"\n'))
    assert [(each["station"], each["text"]) for each in events if each["event"] == "printed"] == [
        ("002329999", "ETA 1400")
    ]


def test_the_account_of_a_case():
    log = run("simulate", "relayed", "--json").stdout
    [case] = run_json("check", "-", "--cases", stdin=log)
    assert case["casualty"] == "232001234" and "acknowledged" in run("check", "-", "--cases", stdin=log).out


def test_the_emulated_coast_station_answers():
    assert (
        "ACKNOWLEDG" in run("station", "virtual://coast", "--mmsi", "232001234", stdin=b"distress\nyes\nwait 60\n").out
    )
