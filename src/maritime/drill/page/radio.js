// A trainee's radio.
import { byId, fill, make, option, words } from "./dom.js";

const HOLD_MS = 3000, COVER_MS = 10000, BEEP_MS = 250, FRESH_S = 30;
// M.493 Annex 1, 12.1: the tones of each alarm in turn, in Hz.
const TONES = { distress: [2200, 1300], distress_ack: [2200, 2200, 1300, 1300], urgency: [2200, 0], urgency_ack: [2200, 2200, 0, 0] };
let audio, alarm, holding, covering;

function beep(hz) {
  if (!audio || !hz) return;
  const tone = new OscillatorNode(audio, { frequency: hz });
  tone.connect(new GainNode(audio, { gain: 0.15 })).connect(audio.destination);
  tone.start();
  tone.stop(audio.currentTime + BEEP_MS / 1000);
}

function silence() {
  clearInterval(alarm);
  byId("silence").hidden = true;
}

function sound(name) {
  if (!TONES[name]) return beep(1000);
  silence();
  let count = 0;
  alarm = setInterval(() => beep(TONES[name][count++ % TONES[name].length]), BEEP_MS);
  Object.assign(byId("silence"), { hidden: false, textContent: `${words(name).toUpperCase()} ALARM: silence` });
}

function setCover(isOpen) {
  byId("cover").hidden = isOpen;
  byId("button").hidden = !isOpen;
  clearTimeout(covering);
  if (isOpen) covering = setTimeout(() => setCover(false), COVER_MS);
}

function setUpButton(act) {
  const button = byId("button");
  const letGo = () => {
    holding = clearTimeout(holding);
    button.classList.remove("held");
  };
  const press = () => {
    if (holding) return;
    setCover(true);
    button.classList.add("held");
    holding = setTimeout(() => {
      act({ do: "distress", nature: byId("nature").value });
      letGo();
      setCover(false);
    }, HOLD_MS);
  };
  byId("cover").onclick = () => (setCover(true), button.focus());
  // Captured, as a message that arrives meanwhile may move the button from under the finger.
  button.onpointerdown = (pointer) => (button.setPointerCapture(pointer.pointerId), press());
  button.onkeydown = (key) => [" ", "Enter"].includes(key.key) && !key.repeat && press();
  button.onpointerup = button.onpointercancel = button.onkeyup = button.onblur = letGo;
  button.oncontextmenu = () => false;
}

function setUpMenus(menus, act) {
  const showFields = () => fill(byId("fields"), menus[byId("menus").selectedIndex].fields, (each) => {
    const properties = { name: each.key, ariaLabel: each.label, required: !each.optional };
    if (each.options) return make("select", properties, ...each.options.map((name) => option(name)));
    return make("input", { ...properties, placeholder: each.label + (each.optional ? " (optional)" : "") });
  });
  fill(byId("menus"), menus, (each) => option(each.title));
  byId("menus").onchange = showFields;
  showFields();
  byId("menu").onsubmit = (submit) => {
    submit.preventDefault();
    const given = [...new FormData(submit.target)].filter(([, value]) => value.trim());
    act({ ...menus[byId("menus").selectedIndex].fixed, ...Object.fromEntries(given) });
  };
}

export function setUp({ radio, natures }, send) {
  const act = (action) => send({ command: "act", ...action });
  document.onpointerdown = document.onkeydown = () => void (audio ??= new AudioContext());  // which needs a gesture
  byId("radio").hidden = false;
  byId("distress").hidden = !radio.has_button;
  byId("identity").textContent = `${radio.name} ${radio.mmsi}, class ${radio.class}`;
  byId("silence").onclick = silence;
  fill(byId("nature"), natures, (each) => option(each));
  setUpButton(act);
  setUpMenus(radio.menus, act);
  fill(byId("channel"), [{ label: "Change channel" }, ...radio.channels], (each) => option(each.label, each.label));
  byId("channel").onchange = (change) => {
    const { label, ...channel } = radio.channels[change.target.selectedIndex - 1] ?? {};
    if (label) send({ command: "tune", ...channel });
  };
  const say = (phrase) => act({ do: "say", phrase, ...(byId("case").value && { casualty: byId("case").value }) });
  fill(byId("phrases"), radio.phrases, (each) => make("button", { onclick: () => say(each) }, words(each).toUpperCase()));
}

export function update(state, events) {
  byId("tuned").textContent = state.tuned || "On watch";
  byId("position").textContent = state.position;
  fill(byId("prompts"), state.prompts, (each) => make("li", {}, each));
  fill(byId("case"), ["", ...state.cases], (each) => option(each, each ? `About ${each}` : "About the latest case"));
  for (const each of events) {
    if (each.event === "task") byId("task").textContent = each.text;
    if (each.event === "alarm" && state.t - each.t < FRESH_S) sound(each.sound);
  }
}

export function switchOff() {
  silence();
  byId("radio").hidden = true;
}
