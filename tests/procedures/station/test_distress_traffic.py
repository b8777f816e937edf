"""No distress call is swallowed, and the stations in a case meet. Clauses are those of M.541-11 or M.493-16."""

from dataclasses import replace
from datetime import time

import pytest

from maritime import Area, Mmsi, Position, dsc, sim
from maritime import procedures as do
from maritime.procedures import Prompt, Tune
from maritime.sim.scenario import parse
from maritime.spectrum import Frequency, VhfChannel

from desk import CH70, HF, HF12, MF, SIX, Desk, coast, ship
from support import ALERT, COAST, OTHER_SHIP, SHIP

ACK, RELAY, CANCEL = dsc.reply(ALERT, sender=COAST), dsc.relay(ALERT, sender=COAST), dsc.cancel(ALERT)
UNKNOWN = dsc.DistressRelay(sender=COAST, nature=dsc.Nature.FIRE, position=Position(50, -3), fix_time_utc=time(9))
ANOTHER = replace(UNKNOWN, position=Position(49, -4))
MOB = dsc.DistressAlert(sender=Mmsi("972011234"), nature=dsc.Nature.MAN_OVERBOARD)
KHZ_2182, KHZ_8291, KHZ_12290 = Frequency(2_182_000), Frequency(8_291_000), Frequency(12_290_000)


def attempt(desk, frequencies=SIX, call=ALERT):
    for hz in frequencies:
        desk.wait(9.5).hear(call, hz)
    return desk


def test_a3_1_5_a_relay_after_the_acknowledgement_is_answered_by_voice():
    desk = ship("D").hear(ALERT).wait(15).hear(ACK).wait(160)
    desk.outputs.clear()
    assert desk.hear(RELAY).sounds == ["brief"]
    assert [each.text for each in desk.all(Prompt)] == ["Acknowledge by voice on ch 16 (156.800 MHz): RECEIVED MAYDAY."]


@pytest.mark.parametrize(
    "second", [ANOTHER, replace(UNKNOWN, fix_time_utc=time(9, 9)), replace(UNKNOWN, position=None)]
)
def test_m493_annex1_12_1_8_unnamed_casualties_are_one_only_if_all_else_is_identical(second):
    desk = ship("D").hear(UNKNOWN).wait(5).hear(second)
    assert (desk.sounds, len(desk.station.prompts)) == (["distress", "distress"], 2)


def test_m493_annex1_12_1_8_a_duplicate_within_an_hour_is_brief_even_once_dismissed():
    from_another = replace(UNKNOWN, sender=Mmsi("002279999"))
    desk = ship("D").hear(UNKNOWN).act(do.Dismiss()).wait(3000).hear(from_another).act(do.Dismiss())
    assert desk.wait(700).hear(UNKNOWN).sounds == ["distress", "brief", "distress"]


def test_m493_annex1_12_1_2_a_relay_after_a_cancel_raises_the_alarm_again():
    desk = ship("D").hear(ALERT).hear(CANCEL).wait(1200).hear(replace(RELAY, fix_time_utc=time(8, 50)))
    assert desk.sounds == ["distress", "distress_ack", "distress"]
    assert "RECEIVED MAYDAY" in desk.station.prompts[0].text


@pytest.mark.parametrize(
    "call", [ACK, CANCEL, dsc.reply(dsc.relay(ALERT, sender=Mmsi("227000001")), sender=COAST, all_ships=True)]
)
def test_m493_annex1_12_1_2_an_answer_to_what_was_never_heard_sounds(call):
    assert ship().hear(call).sounds == ["distress_ack"]


def test_m493_annex1_12_1_5_an_attempt_has_one_sound_with_or_without_its_expansion():
    coarse = replace(ALERT, position=Position(50 + 27 / 60, -3 - 31 / 60))
    desk = ship().hear(coarse).hear(coarse).hear(ALERT).wait(240).hear(coarse).hear(ALERT)
    assert desk.sounds == ["distress", "brief"]


def test_m493_annex1_12_1_7_a_relay_to_ones_area_alarms_however_far_the_casualty():
    desk = ship(position=Position(40, -20)).hear(ALERT, HF).wait(400)
    assert (desk.sounds, desk.telephone) == (["brief"], None)
    desk.hear(dsc.relay(ALERT, sender=COAST, to=Area(55, -30, 20, 30)), HF12)
    assert (desk.sounds, desk.telephone) == (["brief", "distress"], KHZ_12290)


def test_a_station_hears_that_it_is_reported_in_distress():
    desk = Desk().hear(RELAY)
    assert (desk.sounds, "reports this station in distress" in desk.station.prompts[0].text) == (["distress"], True)
    desk = Desk().act(do.Distress()).wait(5).act(do.Cancel()).wait(9).hear(ACK)
    assert "Cancel it by voice" in desk.station.prompts[0].text


def test_m493_annex4_3_1_7_a_damaged_alert_sounds_during_another_case():
    symbols = dsc.encode(replace(ALERT, sender=Mmsi("227000001"), nature=dsc.Nature.FIRE))
    nameless = dsc.decode([*symbols[:3], None, *symbols[4:]])
    assert ship().hear(ALERT).hear(nameless).sounds == ["distress", "distress"]
    own_repeat = dsc.decode([*dsc.encode(ALERT)[:-1], 0])
    assert ship().hear(ALERT).hear(own_repeat).sounds == ["distress"]
    assert ship().hear(ALERT).hear(CANCEL).wait(99).hear(own_repeat).sounds[-1] == "distress"


def test_a1_3_4_3_each_relay_of_an_unnamed_casualty_gets_its_own_answer():
    desk = coast()
    for relay in (UNKNOWN, ANOTHER):
        desk.hear(replace(relay, sender=OTHER_SHIP, to=COAST))
    for prompt in desk.station.prompts:
        desk.act(prompt.suggestion).wait(5)
    assert [call.position for call in desk.calls] == [UNKNOWN.position, ANOTHER.position]


def test_a1_3_3_4_a_ship_is_prompted_as_soon_as_the_coast_has_answered():
    desk = ship("D").hear(ALERT).wait(10)
    assert not desk.station.prompts
    assert "RECEIVED MAYDAY" in desk.hear(ACK).wait(300).station.prompts[0].text


def test_a3_6_1_4_a_station_that_heard_8_mhz_listens_there_and_is_told_so():
    desk = attempt(ship()).wait(60)
    assert (desk.telephone, "8291.0 kHz" in desk.station.prompts[0].text) == (KHZ_8291, True)
    assert [each.rx for each in attempt(desk.wait(120)).wait(60).all(Tune)] == [KHZ_2182, KHZ_8291]


def test_a3_6_1_4_a_listener_follows_a_casualty_that_tries_another_band():
    assert attempt(attempt(ship(), [HF] * 5).wait(200), [HF12] * 5).wait(60).telephone == KHZ_12290


def test_m493_annex4_3_2_3_5_a_listener_stays_put_unless_its_band_was_not_acknowledged():
    assert len(attempt(attempt(ship()).wait(30), call=ACK).wait(99).all(Tune)) == 2
    assert attempt(attempt(ship()).wait(30), [MF], ACK).wait(99).telephone == KHZ_2182


def test_a3_6_1_2_the_casualty_moves_to_8_mhz_once_that_is_acknowledged():
    desk = attempt(Desk(equipment="E").act(do.Distress()).wait(90), SIX[1:], ACK)
    assert (desk.telephone, "8291.0 kHz" in desk.station.prompts[0].text) == (KHZ_8291, True)


def test_a1_3_3_2_the_coast_is_prompted_a_minute_after_the_first_alert():
    desk = attempt(coast()).wait(99)
    assert [t for t, each in desk.outputs if isinstance(each, Prompt)] == [9.5 + 60]


def test_m493_annex4_3_2_3_4_a_relay_goes_where_the_operator_says_or_else_on_8_mhz():
    assert attempt(ship()).act(do.Relay()).frequencies == [HF]
    assert attempt(ship()).act(do.Relay(frequency_hz=HF12)).frequencies == [HF12]
    attempt(ship()).refuses(do.Relay(frequency_hz=2_177_000), "A7-1")


def test_a4_1_3_a_position_typed_for_a_relay_is_never_ignored_in_silence():
    typed = do.Relay(casualty=SHIP, position=Position(49, -4), fix_time_utc=time(9))
    assert coast().hear(ALERT).act(typed).calls[0].position == typed.position
    assert coast().hear(ALERT).hear(CANCEL).act(typed).calls[0].position == typed.position
    afloat = ship().hear(ALERT).act(typed)
    assert (afloat.calls[0].position, "as it was heard" in afloat.all(Prompt)[-1].text) == (ALERT.position, True)


def test_a6_3_nobody_is_told_to_silence_a_device_before_it_has_a_position():
    desk = coast().hear(MOB).wait(30)
    assert desk.station.prompts[0].suggestion is None
    assert desk.hear(replace(MOB, position=ALERT.position)).station.prompts[0].suggestion
    assert coast().hear(MOB).act(do.Acknowledge()).calls[0].kind == "distress_ack"


def test_m493_annex1_16_3_only_the_answer_to_its_own_relay_stops_a_device_in_open_loop():
    desk = Desk(MOB.sender, "M", position=None, home=SHIP).act(do.Distress()).wait(800)
    anothers = dsc.reply(dsc.relay(MOB, sender=OTHER_SHIP, to=COAST), all_ships=True)
    assert len(desk.hear(anothers).wait(300).calls) == 5
    assert len(desk.hear(dsc.reply(desk.calls[0])).wait(3600).calls) == 5
    assert desk.sounds == ["distress_ack"]


def test_m493_annex1_12_7_a_position_by_hand_ends_the_reminder_and_is_sent():
    desk = Desk().wait(4 * 3600).act(do.EnterPosition(position=Position(49.5, -3), fix_time_utc=time(16, 5)))
    assert not desk.station.prompts
    alert = desk.act(do.Distress()).calls[0]
    assert (alert.position, alert.fix_time_utc) == (Position(49.5, -3), time(16, 5))


@pytest.mark.parametrize("position", [Position(30, -40), ALERT.position])
def test_a5_2_3_3_listening_to_a_distress_holds_no_acs_call(position):
    last = Desk(COAST, "coast").act(do.Connect(to=OTHER_SHIP)).wait(60)
    desk = ship(position=position).hear(ALERT, HF).wait(70).hear(ACK, HF).wait(2500)
    assert desk.hear(last.calls[-1], last.frequencies[-1]).wait(1).station.prompts[-1].suggestion == do.Reply(to=COAST)


def test_m493_annex1_12_1_3_a_second_urgency_announcement_sounds():
    urgent = dsc.AllShipsCall(sender=COAST, category=dsc.Category.URGENCY, rx=VhfChannel(67))
    assert Desk().hear(urgent).wait(600).hear(urgent).sounds == ["urgency", "urgency"]


def test_a1_4_1_urgency_is_announced_on_a_distress_frequency():
    urgent = dsc.AreaCall(sender=OTHER_SHIP, to=Area(55, -9, 9, 9), category=dsc.Category.URGENCY, rx=KHZ_2182)
    assert ship().refuses(do.Send(urgent, 2_177_000), "A1-4.1").act(do.Send(urgent)).frequencies == [MF]


def test_many_settled_cases_never_crowd_out_one_that_is_open():
    desk = coast().hear(ALERT, CH70)
    for number in range(100):
        desk.hear(replace(ACK, sender=Mmsi("002279999"), casualty=Mmsi.ship(227, number)))
    assert [each.suggestion for each in desk.station.prompts] == [do.Acknowledge(casualty=SHIP)]


def test_a_simulated_station_that_is_off_hears_nothing_until_its_next_action():
    scenario = parse("""
        duration = 400
        station = [{mmsi = "232001234", position = [50, -3]}, {mmsi = "002329999", position = [50.1, -3]}]
        action = [
            {at = 1, station = "002329999", do = "switch_off"},
            {at = 9, station = "232001234", do = "distress"},
            {at = 99, station = "002329999", do = "position", position = [50.1, -3]},
        ]""")
    heard_s = [each.t for each in sim.simulate(scenario) if each.station == COAST and each.event == "received"]
    assert 210 < min(heard_s) < 280
