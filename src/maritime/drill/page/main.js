// The connection, the clock and the log. The server holds every rule.
import { byId, clock, make } from "./dom.js";
import * as overview from "./overview.js";
import * as radio from "./radio.js";

const MOST_LINES = 500, RETRY_MS = 1000, ERROR_MS = 6000, REFUSED = 1008;
let socket, welcome, state, errorTimer;

function send(request) {
  if (socket.readyState === WebSocket.OPEN) socket.send(JSON.stringify(request));
  else showError("Not sent: the connection is down.");
}

function showError(text) {
  byId("error").textContent = text;
  clearTimeout(errorTimer);
  errorTimer = setTimeout(() => (byId("error").textContent = ""), ERROR_MS);
}

function addToLog(events, withNames) {
  const log = byId("log");
  for (const each of events.slice(-MOST_LINES)) {
    const who = withNames ? `${overview.nameOf(each.station)}: ` : "";
    const line = `${clock(each.t)} ${who}${each.event}  ${each.text}`;
    if (log.firstChild?.dataset.key === each.station + each.event + each.text) continue;
    log.prepend(make("li", { className: each.event }, line));
    log.firstChild.dataset.key = each.station + each.event + each.text;
  }
  while (log.children.length > MOST_LINES) log.lastChild.remove();
}

function showLogUpTo(events) {
  byId("log").replaceChildren();
  addToLog(events, true);
}

function receive(message) {
  state = message.state;
  if (message.welcome) {
    welcome = message.welcome;
    document.title = byId("title").textContent = welcome.title;
    byId("briefing").textContent = welcome.briefing;
    byId("log").replaceChildren();
    (welcome.radio ? radio : overview).setUp(welcome, send);
  }
  byId("clock-controls").hidden = !welcome.has_clock || state.is_over;
  byId("run").textContent = state.is_running ? "Pause" : "Start";
  if (document.activeElement !== byId("speed")) byId("speed").value = state.speed;
  byId("prompts-shown").checked = state.prompts_shown;
  const utc = new Date(1000 * (welcome.start + state.t)).toISOString().slice(11, 19);
  byId("status").textContent = `${utc} UTC, ${state.is_over ? "ended" : state.is_running ? "running" : "paused"}`;
  const refusals = welcome.radio ? message.events.filter((each) => each.event === "refused" && state.t - each.t < 5) : [];
  for (const each of [...message.errors, ...refusals.map((each) => each.text), state.trouble]) if (each) showError(each);
  if (message.ending) {
    radio.switchOff();
    overview.debrief(message.ending, state.t, showLogUpTo);
  }
  if (state.is_over) return;
  (welcome.radio ? radio : overview).update(state, message.events);
  addToLog(message.events, !welcome.radio);
}

function connect() {
  socket = new WebSocket(`ws://${location.host}${location.pathname}`);
  socket.onmessage = (message) => receive(JSON.parse(message.data));
  socket.onclose = (closing) => {
    byId("status").textContent = closing.code === REFUSED ? "This link is refused" : "Reconnecting";
    setTimeout(connect, RETRY_MS);
  };
}

byId("run").onclick = () => send({ command: state.is_running ? "pause" : "start" });
byId("end").onclick = () => send({ command: "end" });
byId("speed").onchange = (change) => send({ command: "speed", times: Number(change.target.value) });
byId("prompts-shown").onchange = (change) => send({ command: "prompts", shown: change.target.checked });
connect();
