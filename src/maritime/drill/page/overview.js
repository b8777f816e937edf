// The chart, the instructor's desk, and the debrief.
import { byId, clock, fill, make, option } from "./dom.js";

const SHOWN_S = 8, REPLAY_STEP_S = 2, REPLAY_MS = 100;
let stations = [], traffic = [], send, playing;

export const nameOf = (mmsi) => stations.find((each) => each.mmsi === mmsi)?.name ?? mmsi;

function shape(tag, attributes, ...children) {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  element.append(...children);
  return element;
}

function drawSheet({ width, height, land, scale_nm, scale_px }) {
  byId("overview").hidden = false;
  byId("chart").setAttribute("viewBox", `0 0 ${width} ${height}`);
  byId("chart").replaceChildren(
    shape("path", { class: "land", d: land }),
    shape("path", { class: "scale", d: `M20 ${height - 15}h${scale_px}` }),
    shape("text", { x: 20, y: height - 24 }, `${scale_nm} NM`),
    shape("g", { id: "marks" }),
  );
}

// `share` is how far each station has come from its first place to its present one.
function drawMarks(t, events, share = 1) {
  const places = new Map(stations.map((each) => [each.mmsi, each.first.map((at, n) => at + share * (each.now[n] - at))]));
  const lines = events
    .filter((each) => ["received", "heard"].includes(each.event) && t - each.t < SHOWN_S && places.has(each.from))
    .map((each) => shape("path", { class: each.event, d: `M${places.get(each.from)}L${places.get(each.station)}` }));
  const marks = stations.flatMap((each, number) => {
    const [x, y] = places.get(each.mmsi);
    const label = shape("text", { x, y: y + (number % 2 ? 28 : -14), "text-anchor": "middle" }, each.name.slice(0, 30));
    return [shape("circle", { cx: x, cy: y, r: 8, class: each.class === "coast" ? "coast" : "ship" }), label];
  });
  byId("marks").replaceChildren(...lines, ...marks);
}

function stationRow({ mmsi, name, kind, secret }) {
  const command = secret ? "take_back" : "give";
  const button = make("button", { onclick: () => send({ command, station: mmsi }) }, secret ? "Take back" : "Give to a trainee");
  const link = secret ? make("a", { href: `/seat/${secret}`, target: "_blank", rel: "noopener" }, "The trainee's link") : "Plays itself";
  return make("tr", {}, ...[`${name}, ${mmsi}, class ${kind}`, link, button].map((each) => make("td", {}, each)));
}

export function setUp({ chart, natures }, sendRequest) {
  send = sendRequest;
  traffic = [];
  drawSheet(chart);
  byId("desk").hidden = false;
  fill(byId("why"), natures, (each) => option(each));
  byId("inject").onsubmit = (submit) => {
    submit.preventDefault();
    send({ command: "inject", what: byId("what").value, station: byId("whom").value, nature: byId("why").value });
  };
}

export function update(state, events) {
  stations = state.stations;
  traffic = [...traffic, ...events].filter((each) => state.t - each.t < SHOWN_S);
  drawMarks(state.t, traffic);
  const rows = stations.map(({ mmsi, name, class: kind }) => ({ mmsi, name, kind, secret: state.links[mmsi] }));
  fill(byId("stations"), rows, stationRow);
  fill(byId("whom"), stations.map(({ mmsi, name }) => [mmsi, name]), ([mmsi, name]) => option(mmsi, name));
}

function debriefOf({ name, mmsi, rows }) {
  const heading = ["Time", "Asked", "Clause", "Did", "After", "Verdict"].map((each) => make("th", {}, each));
  const lines = rows.map((each) => {
    const cells = [clock(each.t), each.asked, each.clause, each.did, each.after_s === null ? "" : `${each.after_s} s`];
    const verdict = make("td", { className: each.verdict.replace(" ", "-") }, each.verdict);
    return make("tr", {}, ...cells.map((cell) => make("td", {}, cell)), verdict);
  });
  return make("div", {}, make("h2", {}, `Debrief: ${name} ${mmsi}`), make("table", {}, make("tr", {}, ...heading), ...lines));
}

export function debrief(ending, endS, showLog) {
  stations = ending.stations;
  drawSheet(ending.chart);
  byId("desk").hidden = true;
  byId("debrief").hidden = byId("replay").hidden = false;
  fill(byId("debrief"), ending.debriefs, debriefOf);
  const scrub = Object.assign(byId("scrub"), { max: endS, value: endS });
  scrub.oninput = () => {
    const t = Number(scrub.value), past = ending.replay.filter((each) => each.t <= t);
    drawMarks(t, past, endS ? t / endS : 1);
    showLog(past);
  };
  byId("play").onclick = () => {
    if (playing) return void (playing = clearInterval(playing));
    if (Number(scrub.value) >= endS) scrub.value = 0;
    playing = setInterval(() => {
      scrub.value = Number(scrub.value) + REPLAY_STEP_S;
      scrub.oninput();
      if (Number(scrub.value) >= endS) playing = clearInterval(playing);
    }, REPLAY_MS);
  };
  scrub.oninput();
}
