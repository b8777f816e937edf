"""Each test is named for its clause of M.541-11, or of M.493-16."""

from dataclasses import replace
from datetime import time, timedelta

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from maritime import Area, Mmsi, Position, dsc
from maritime import procedures as do
from maritime.dsc import Ack, Category, Telecommand, Telecommand2
from maritime.errors import Refused
from maritime.procedures import Prompt, Station, Transmit, Tune
from maritime.spectrum import Frequency, VhfChannel

from desk import CH70, HF, HF12, MF, SIX, Desk, coast, ship
from support import ALERT, COAST, OTHER_SHIP, SHIP, TEST_CALL

ACS_HZ = [2_174_500, 4_177_500, 6_268_000, 8_376_500, 12_520_000, 16_695_000]
MOB, GROUP = Mmsi("972011234"), Mmsi("023200001")
ACK = dsc.reply(ALERT, sender=COAST)
VOICE = dsc.IndividualCall(sender=OTHER_SHIP, to=SHIP, rx=VhfChannel(72))


@pytest.mark.parametrize(("equipment", "bands"), [("D", None), ("H", None), ("E", ["mf"])])
def test_a1_3_1_3_1_five_alerts_every_3_5_to_4_5_min(equipment, bands):
    desk = Desk(equipment=equipment, bands=bands).act(do.Distress(nature=dsc.Nature.FLOODING)).wait(7200)
    gaps = [after - before for before, after in zip(desk.times, desk.times[1:], strict=False)]
    assert 210 <= min(gaps) < 235 < 245 < max(gaps) <= 270
    assert [call.enhanced_position for call in desk.all(Transmit)[0].calls] == [False] * 4 + [True]
    assert desk.calls[0] == ALERT


def test_a1_3_1_3_2_six_frequencies_within_a_minute_beside_vhf():
    desk = Desk(equipment="A").act(do.Distress()).wait(200)
    assert desk.frequencies == [CH70, *SIX]
    assert desk.times[:2] == [0, 0]
    assert desk.times[-1] + desk.all(Transmit)[-1].duration_s < 60
    assert desk.all(Tune)[0].rx == Frequency(8_291_000)
    desk.refuses(do.Distress(frequencies_hz=(HF, HF12)), "11.1").refuses(
        do.Distress(frequencies_hz=(2_177_000,)), "A7-1"
    )


def test_a1_3_1_2_each_repeat_has_a_fresh_position():
    desk = Desk().act(do.Distress()).wait(100).fix(Position(1, 2), time(8, 31, 40)).wait(200)
    assert (desk.calls[1].position, desk.calls[1].fix_time_utc) == (Position(1, 2), time(8, 31))


def test_m493_annex4_3_2_4_3_pause_and_resend_but_never_just_end():
    desk = Desk().act(do.Distress()).wait(5).refuses(do.Dismiss(), "3.2.4").act(do.Pause()).wait(1000)
    assert len(desk.calls) == 1
    assert len(desk.act(do.Resend()).wait(280).calls) == 3


def test_a1_3_3_5_only_its_own_sound_acknowledgement_stops_the_repeats():
    damaged = dsc.decode([*dsc.encode(ACK)[:-1], None])
    others = replace(ACK, casualty=OTHER_SHIP)
    relay_ack = dsc.reply(dsc.relay(ALERT, sender=OTHER_SHIP, to=COAST), all_ships=True)
    desk = Desk().act(do.Distress()).wait(5).hear(damaged).hear(others).hear(relay_ack).wait(270)
    assert len(desk.calls) == 2
    assert len(desk.hear(ACK).wait(1000).calls) == 2
    assert "MAYDAY" in desk.station.prompts[0].text


@pytest.mark.parametrize("action", [do.Cancel(), do.SwitchOff()])
def test_a3_1_7_a_cancel_goes_on_every_frequency_that_was_used(action):
    desk = Desk(equipment="A").act(do.Distress()).wait(12).act(action).wait(1000)
    cancels = [each for each in desk.all(Transmit) if each.call.kind == "distress_cancel"]
    assert [each.frequency_hz for each in cancels] == desk.frequencies[:3] == [CH70, *SIX[:2]]
    assert len(desk.calls) == 6
    assert desk.times[4] >= 18.5  # the second alert was let finish
    assert "by voice" in desk.all(Prompt)[-1].text


def test_a1_3_3_on_vhf_the_coast_acknowledges_at_once_but_only_by_hand():
    desk = coast().hear(ALERT).wait(3000)
    assert (desk.calls, desk.sounds, desk.all(Tune)[0].rx) == ([], ["distress"], VhfChannel(16))
    assert desk.act(desk.station.prompts[0].suggestion).calls == [ACK]
    assert len(desk.wait(5).refuses(do.Acknowledge(), "A1-3.3.3").act(do.Acknowledge(insist=True)).calls) == 2


def test_a1_3_3_2_on_mf_hf_the_coast_waits_a_minute_and_answers_on_each_frequency():
    desk = coast().hear(ALERT, MF).act(do.Acknowledge()).wait(28).hear(ALERT, HF).wait(200)
    assert (desk.times[0], desk.frequencies) == (60, [MF, HF])
    assert not coast().hear(ALERT, MF).wait(59).station.prompts


def test_a4_1_1_an_alert_that_goes_on_is_put_to_the_coast_again():
    desk = coast().hear(ALERT).act(do.Acknowledge()).wait(240).hear(ALERT)
    assert (desk.sounds, desk.station.prompts[0].suggestion) == (["distress", "brief"], do.Acknowledge(casualty=SHIP))


def test_a3_1_2_ships_leave_the_acknowledgement_to_the_coast():
    ship("D").hear(ALERT).wait(400).refuses(do.Acknowledge(insist=True), "A3-1.2")
    desk = ship().hear(ALERT).wait(61).refuses(do.Acknowledge(), "A3-1.2")
    assert "by voice" in desk.station.prompts[0].text
    assert desk.wait(180).hear(ALERT).act(do.Acknowledge()).calls == [dsc.reply(ALERT, sender=OTHER_SHIP)]


def test_a3_6_1_4_on_hf_a_ship_never_acknowledges_but_relays_after_five_minutes():
    desk = ship().hear(ALERT, HF).wait(299).refuses(do.Acknowledge(insist=True), "A3-6.1.4")
    assert not desk.station.prompts
    desk.wait(1).act(desk.station.prompts[0].suggestion).wait(3000)
    assert (desk.calls, desk.frequencies) == ([dsc.relay(ALERT, sender=OTHER_SHIP, to=COAST)], [HF])
    assert not ship().hear(ALERT, HF).wait(100).hear(ACK, HF).wait(1000).all(Prompt)


def test_m493_annex1_12_1_one_alarm_and_then_a_brief_sound_for_each_call():
    newer = replace(ALERT, position=Position(50, -3), fix_time_utc=time(8, 33))
    desk = (
        ship()
        .hear(ALERT)
        .hear(newer)
        .hear(dsc.relay(ALERT, sender=COAST))
        .wait(3000)
        .hear(dsc.relay(ALERT, sender=COAST))
    )
    assert desk.sounds == ["distress", "brief", "brief", "brief"]  # 12.1.4 and 12.1.5
    assert desk.act(do.Relay()).calls[0].position == newer.position


@pytest.mark.parametrize(
    ("position", "sound"), [(Position(43, -3.5), "distress"), (Position(42, -3.5), "brief"), (None, "distress")]
)
def test_m493_annex1_12_1_6_mf_hf_alarms_within_500_miles(position, sound):
    assert ship(position=position).hear(ALERT, MF).sounds == [sound]
    assert ship(position=position).hear(replace(ALERT, position=Position(71, 0)), HF).sounds == ["distress"]


def test_a3_1_4_1_a_ship_never_relays_a_received_alert_to_all_ships():
    ship().hear(ALERT).refuses(do.Relay(all_ships=True), "A3-1.4.1")
    ship("D").hear(ALERT).refuses(do.Relay(), "A3-1.4.2")


def test_a3_1_4_2_relaying_for_a_vessel_that_cannot_call():
    desk = ship().act(do.Relay(nature=dsc.Nature.FIRE, position=Position(1, 2), all_ships=True))
    assert (desk.calls[0].to, desk.calls[0].casualty, desk.calls[0].nature) == (None, None, dsc.Nature.FIRE)
    assert desk.wait(9).hear(dsc.reply(desk.calls[0], sender=COAST)).sounds == ["distress_ack"]


def test_a4_1_3_the_coast_relays_to_all_ships_on_vhf_and_to_an_area_on_hf():
    assert coast().hear(ALERT).act(do.Relay()).calls[0].to is None
    assert ALERT.position in coast().hear(ALERT, HF).act(do.Relay()).calls[0].to


def test_a4_1_4_the_coast_acknowledges_a_ships_relay_and_not_anothers():
    relay = dsc.relay(ALERT, sender=OTHER_SHIP)
    assert coast().hear(relay).act(do.Acknowledge()).calls[0].to == OTHER_SHIP
    assert not coast().hear(dsc.relay(ALERT, sender=Mmsi("002279999"))).wait(1000).all(Prompt)


def test_a3_1_5_ships_answer_a_relay_to_many_by_voice():
    desk = ship().hear(dsc.relay(ALERT, sender=COAST)).refuses(do.Acknowledge(), "A1-3.4.3")
    assert "by voice" in desk.station.prompts[0].text
    assert ship("D").hear(dsc.relay(ALERT, sender=COAST, to=OTHER_SHIP)).act(do.Acknowledge()).calls[0].ack is Ack.GIVEN


def test_m493_annex4_3_1_7_a_damaged_call_is_never_answered_or_relayed():
    alert, test = (dsc.decode([*dsc.encode(call)[:-1], 0]) for call in (ALERT, TEST_CALL))
    desk = coast().hear(alert).hear(alert).hear(test).refuses(do.Acknowledge(), "nothing").refuses(do.Relay(), "heard")
    assert (desk.wait(100).calls, desk.sounds) == ([], ["distress"])


def test_a3_2_2_an_announcement_is_followed_and_not_acknowledged():
    urgent = dsc.AllShipsCall(sender=COAST, category=Category.URGENCY, rx=VhfChannel(67))
    desk = Desk().hear(urgent).refuses(do.Reply(), "A3-2.2").hear(urgent)
    assert (desk.sounds, desk.all(Tune)[0].rx) == (["urgency"], VhfChannel(67))


def test_a3_2_1_an_announcement_names_its_channel():
    call = dsc.AllShipsCall(sender=SHIP, category=Category.URGENCY, rx=VhfChannel(16))
    assert Desk().act(do.Send(call)).all(Tune)[0].tx == VhfChannel(16)
    Desk().refuses(do.Send(replace(call, rx=None)), "A2-2.4")
    Desk(equipment="H").refuses(do.Send(call), "Table A1-4")
    Desk().refuses(do.Send(replace(call, telecommand2=Telecommand2.MEDICAL_TRANSPORT)), "Table A1-4")


def test_a3_6_3_2_area_and_group_calls_reach_only_those_addressed():
    notice = dsc.AreaCall(sender=COAST, to=Area(51, -4, 1, 1), telecommand=Telecommand.FEC, rx=Frequency(8_416_500))
    assert ship().hear(notice, HF).all(Tune)[0].rx == Frequency(8_416_500)
    assert not ship(position=Position(52, -3.5)).hear(notice, HF).sounds
    fleet = dsc.GroupCall(sender=COAST, to=GROUP, rx=VhfChannel(72))
    assert (Desk(groups=[GROUP]).hear(fleet).sounds, Desk().hear(fleet).sounds) == (["brief"], [])


@pytest.mark.parametrize("telecommand", [Telecommand.TEST, Telecommand.POSITION, Telecommand.POLLING])
def test_a2_2_2_4_automatic_replies_come_within_3_s_and_make_no_sound(telecommand):
    category = Category.ROUTINE if telecommand is Telecommand.POLLING else Category.SAFETY
    call = dsc.IndividualCall(sender=COAST, to=SHIP, category=category, telecommand=telecommand)
    desk = Desk(equipment="A").hear(call).wait(3)
    assert ([(each.to, each.telecommand, each.ack) for each in desk.calls], desk.sounds) == (
        [(COAST, telecommand, Ack.GIVEN)],
        [],
    )
    assert not Desk(equipment="A", automatic=()).hear(call).wait(100).calls


def test_m493_annex1_15_an_alert_turns_position_replies_back_on():
    request = dsc.IndividualCall(sender=COAST, to=SHIP, category=Category.SAFETY, telecommand=Telecommand.POSITION)
    assert Desk(automatic=()).act(do.Distress()).wait(9).hear(request).wait(3).calls[1].position == ALERT.position


def test_a2_2_2_3_a_reply_by_hand_goes_between_5_s_and_4_5_min():
    desk = Desk().hear(VOICE).act(do.Reply()).wait(10)
    assert (desk.times, desk.calls, desk.all(Tune)[0].rx) == ([5], [dsc.reply(VOICE)], VhfChannel(72))
    Desk().hear(VOICE).wait(271).refuses(do.Reply(), "A2-2.2.3")


def test_a2_2_2_6_unable_to_comply_and_a_fresh_reply_to_a_repeat():
    desk = Desk().hear(VOICE).act(do.Reply(unable=Telecommand2.BUSY)).wait(300).hear(VOICE).act(do.Reply()).wait(9)
    assert [call.telecommand for call in desk.calls] == [Telecommand.UNABLE, Telecommand.TELEPHONY]


@pytest.mark.parametrize(("hz", "paired_hz"), [(2_189_500, 2_177_000), (8_415_500, 8_437_000)])
def test_a2_1_1_the_coast_answers_on_the_paired_frequency_and_names_the_channel(hz, paired_hz):
    desk = coast().hear(dsc.IndividualCall(sender=SHIP, to=COAST, position=ALERT.position), hz).act(do.Reply()).wait(9)
    assert desk.frequencies == [paired_hz]
    assert abs(desk.calls[0].rx.hz - hz) < 400_000


def test_a3_4_1_2_routine_calls_keep_off_the_distress_frequencies():
    call = dsc.IndividualCall(sender=SHIP, to=OTHER_SHIP, rx=Frequency(2_045_000))
    desk = Desk(equipment="E").refuses(do.Send(call, MF), "A3-4.1.2")
    assert desk.act(do.Send(call)).frequencies == [2_177_000]


@pytest.mark.parametrize(
    ("sender", "equipment", "waits"), [(SHIP, "D", (300, 900, 900)), (COAST, "coast", (45, 600, 45))]
)
def test_a2_2_3_4_limits_on_repeating_a_call(sender, equipment, waits):
    send = do.Send(replace(VOICE, sender=sender, to=OTHER_SHIP))
    desk = Desk(sender, equipment).act(send)
    for seconds in waits:
        desk.wait(seconds - 1).refuses(send, "A2-2.3.4").wait(1).act(send)
    assert len(desk.calls) == 4


def test_a2_2_3_7_the_caller_goes_where_the_reply_says():
    desk = ship().act(do.Send(VOICE)).wait(9).hear(dsc.reply(VOICE, rx=VhfChannel(8))).wait(1000)
    assert ([each.rx for each in desk.all(Tune)], desk.all(Prompt)) == ([VhfChannel(8)], [])


def converse(one, other, seconds):
    """Each hears the other's calls as they end."""
    pending = []
    for _ in range(int(seconds * 4)):
        for speaker, listener in ((one, other), (other, one)):
            for each in speaker.wait(0.25).all(Transmit)[getattr(speaker, "told", 0) :]:
                pending.append((speaker.now + each.duration_s, listener, each))
            speaker.told = len(speaker.calls)
        for entry in [entry for entry in pending if entry[0] <= one.now]:
            pending.remove(entry)
            entry[1].hear(entry[2].call, entry[2].frequency_hz)


@pytest.mark.parametrize("equipment", ["D", "E"])
@pytest.mark.parametrize("from_shore", [False, True])
def test_a2_2_3_5_a_telephone_call_from_request_to_duration(equipment, from_shore):
    afloat, ashore = Desk(equipment=equipment), coast()
    working = VhfChannel(23) if equipment == "D" else Frequency(2_045_000)
    if from_shore:
        ashore.act(do.Send(dsc.AutoServiceCall(sender=COAST, to=SHIP, number="0123", rx=working)))
    else:
        afloat.act(do.Send(dsc.AutoServiceCall(sender=SHIP, to=COAST, number="0123")))
    converse(afloat, ashore, 100)
    converse(afloat.act(do.HangUp()), ashore, 40)
    assert afloat.all(Tune)[0].rx == ashore.all(Tune)[0].tx
    assert afloat.calls[-1].telecommand is ashore.calls[-1].telecommand is Telecommand.END_OF_CALL
    assert timedelta(seconds=70) < ashore.calls[-1].duration < timedelta(seconds=110)


def test_a2_2_3_4_a_telephone_request_is_repeated_once():
    send = do.Send(dsc.AutoServiceCall(sender=SHIP, to=COAST, number="1"))
    desk = Desk().act(send).wait(800).refuses(send, "A2-2.3.4")
    assert desk.times == pytest.approx([0, 5.5], abs=0.1)


def acs_sequence(to=OTHER_SHIP, sender=SHIP, equipment="E", **options):
    return Desk(sender, equipment).act(do.Connect(to=to, **options)).wait(60).calls


def test_a5_2_2_the_sequence_counts_down_and_skips_a_band_with_no_free_frequency():
    desk = Desk(equipment="E")
    desk.station.advance(0, busy={4_146_000, 4_149_000})
    desk.act(do.Connect(to=OTHER_SHIP))
    assert desk.station.scanning_hz(1) is None
    assert desk.wait(60).frequencies == [ACS_HZ[0], *ACS_HZ[2:]]
    assert [call.telecommand2.value for call in desk.calls] == [124, 123, 122, 121, 120]
    assert all(call.position for call in acs_sequence(COAST))
    assert desk.hear(dsc.reply(desk.calls[1]), ACS_HZ[2]).all(Tune)[0].rx == desk.calls[1].rx


def test_a5_2_1_six_frequencies_are_scanned_every_two_seconds():
    station = Station(SHIP, equipment="E")
    assert [station.scanning_hz(10.1 + step / 3) for step in range(6)] == ACS_HZ
    assert station.scanning_hz(0, busy={ACS_HZ[4]}) == ACS_HZ[4]
    assert Station(SHIP, equipment="E", bands=["mf"]).scanning_hz(1.9) == ACS_HZ[0]


def test_a5_2_3_the_called_station_counts_down_and_answers_on_the_best_band():
    calls = acs_sequence()
    desk = ship().hear(calls[1], ACS_HZ[1], ebn0_db=9).wait(9).hear(calls[2], ACS_HZ[2], ebn0_db=15).wait(26)
    assert not desk.sounds  # three more calls were to come
    desk.wait(3).act(do.Reply()).wait(2)
    assert (desk.frequencies, desk.calls[0].rx) == ([ACS_HZ[2]], calls[2].rx)


@pytest.mark.parametrize(
    ("options", "busy", "reason"),
    [
        ({"telecommand": Telecommand.ARQ, "equipment": "A"}, set(), Telecommand2.CANNOT_USE_MODE),
        ({}, set(range(16_528_000, 16_547_000, 3000)), Telecommand2.CANNOT_USE_CHANNEL),
    ],
)
def test_a5_2_4_negative_replies(options, busy, reason):
    desk = ship()
    desk.busy = busy
    assert desk.hear(acs_sequence(**options)[-1], ACS_HZ[-1]).wait(2).calls[0].telecommand2 is reason


def test_a5_2_3_3_an_acs_call_is_held_during_other_traffic():
    desk = ship().hear(replace(VOICE, sender=SHIP, to=OTHER_SHIP)).act(do.Reply()).wait(9)
    assert not desk.hear(acs_sequence()[-1], ACS_HZ[-1]).wait(9).station.prompts
    assert desk.act(do.Reply()).wait(2).calls[-1].category is Category.ACS


@pytest.mark.parametrize(("to", "channel_hz"), [(Mmsi("232001235"), 8_719_000), (SHIP, 8_722_000)])
def test_a5_2_5_4_the_coast_offers_an_odd_channel_to_an_odd_identity(to, channel_hz):
    assert acs_sequence(to, COAST, "coast")[3].rx == Frequency(channel_hz)


def device(**options):
    return Desk(MOB, "M", position=None, **options).act(do.Distress())


def test_a6_1_open_loop_alerts_without_voice_and_then_with_its_first_fix():
    desk = device().wait(40).fix(ALERT.position).wait(1).fix(ALERT.position).wait(3600)
    assert {(call.kind, call.nature, call.mode) for call in desk.calls} == {
        ("distress_alert", dsc.Nature.MAN_OVERBOARD, Telecommand.NONE)
    }
    assert [call.position for call in desk.calls[:2]] == [None, ALERT.position]
    gaps = [after - before for before, after in zip(desk.times[1:], desk.times[2:], strict=False)]
    assert gaps == pytest.approx([300] * 6 + [600] * (len(gaps) - 6), abs=6)


@pytest.mark.parametrize("home", [SHIP, GROUP])
def test_a6_1_closed_loop_opens_after_12_min(home):
    desk = device(home=home).wait(730)
    assert [(call.kind, call.to) for call in desk.calls] == [("distress_relay", home)] * 3 + [("distress_alert", None)]
    assert desk.times[-1] - desk.times[0] == 720


@pytest.mark.parametrize("home", [SHIP, GROUP])
def test_a6_4_an_acknowledgement_stops_the_device(home):
    desk = device(home=home).wait(9)
    parent = Desk(groups=[GROUP]).hear(desk.calls[0]).wait(60)
    assert not parent.calls
    assert len(desk.hear(parent.act(do.Acknowledge()).calls[0]).wait(3600).calls) == 1


def test_a6_5_switching_the_device_off_cancels_its_alert():
    assert [call.kind for call in device().wait(9).act(do.SwitchOff()).wait(999).calls] == [
        "distress_alert",
        "distress_cancel",
    ]
    assert not device().wait(2).act(do.SwitchOff()).wait(999).calls


@pytest.mark.parametrize(("category", "units"), [(Category.URGENCY, 2), (Category.SAFETY, 3), (Category.ROUTINE, 4)])
def test_m493_annex4_3_1_8_the_wait_after_a_busy_channel(category, units):
    desk = ship()
    desk.busy.add(CH70)
    assert not desk.act(do.Send(replace(VOICE, category=category))).wait(20.01).calls
    desk.busy.clear()
    assert 0.05 * units <= desk.wait(1).times[0] - 20.01 <= 0.05 * (units + 1.5)


@pytest.mark.parametrize(("hz", "patience_s"), [(CH70, 1), (MF, 10)])
def test_m493_annex4_3_1_8_an_alert_does_not_wait_for_ever_and_goes_first(hz, patience_s):
    desk = ship()
    desk.busy.add(hz)
    desk.act(do.Send(replace(TEST_CALL, sender=OTHER_SHIP), hz)).act(do.Distress(frequencies_hz=(hz,))).wait(100)
    assert (desk.times, desk.calls[0].kind) == ([patience_s], "distress_alert")


def test_m493_annex4_3_3_many_procedures_never_crowd_out_ones_own_alert():
    desk = Desk().act(do.Distress())
    for number in range(200):
        desk.hear(replace(VOICE, sender=Mmsi.ship(227, number)))
    assert 7 <= len(desk.station.prompts) < 200
    assert len(desk.act(do.Reply()).wait(270).calls) == 3
    assert [each.rx for each in desk.all(Tune)] == [VhfChannel(16)]


def test_m493_annex1_12_7_an_old_position_is_queried_and_then_erased():
    desk = Desk().wait(4 * 3600)
    assert "position" in desk.station.prompts[0].text
    desk.wait(19.5 * 3600 - 100).act(do.Distress()).wait(300)
    assert [(call.position, call.fix_time_utc) for call in desk.calls] == [(ALERT.position, time(8, 29)), (None, None)]


SAMPLES = [
    *(ALERT, ACK, dsc.cancel(ALERT), dsc.relay(ALERT, sender=COAST), dsc.relay(ALERT, sender=COAST, to=OTHER_SHIP)),
    *(replace(call, sender=SHIP, to=OTHER_SHIP) for call in (TEST_CALL, VOICE, dsc.reply(VOICE), acs_sequence()[-1])),
    *(dsc.AutoServiceCall(sender=COAST, to=OTHER_SHIP, number="12", rx=VhfChannel(23), ack=ack) for ack in Ack),
]
ACTIONS = [
    *(kind() for kind in (do.Distress, do.Pause, do.Resend, do.Cancel, do.SwitchOff, do.Acknowledge, do.Relay)),
    *(do.Reply(), do.Reply(unable=Telecommand2.BUSY), do.HangUp(), do.Dismiss(), do.Connect(to=SHIP), do.Send(VOICE)),
    do.Send(dsc.AutoServiceCall(sender=OTHER_SHIP, to=COAST, number="12")),
]


def mutated(call, place, symbol, hz):
    symbols = dsc.encode(call)[:-1]
    symbols[place : place + 1] = [symbol] * (place < len(symbols))
    return dsc.decode(dsc.Frame.with_ecc(symbols).symbols, band="vhf" if hz == CH70 else "hf"), hz


HEARD = st.builds(
    mutated, st.sampled_from(SAMPLES), st.integers(7, 45), st.integers(88, 127), st.sampled_from([CH70, MF, HF])
)


@settings(max_examples=400)
@given(
    st.sampled_from(["A", "D", "E", "H", "coast"]),
    st.lists(HEARD | st.sampled_from([*ACTIONS, 1, 70, 400]), min_size=8),
)
def test_any_history_keeps_to_the_rules(equipment, history):
    desk = ship(equipment)
    for step in history:
        try:
            desk.hear(*step) if isinstance(step, tuple) else desk.wait(step) if isinstance(step, int) else desk.act(
                step
            )
        except Refused:
            assert isinstance(step, do.Action)
    for each in desk.all(Transmit):
        assert each.call.sender == OTHER_SHIP
        assert each.call.irregular or dsc.may_send(equipment, each.call, band=each.band)
        assert not each.automatic or each.call.kind in ("distress_alert", "individual", "auto_service")
