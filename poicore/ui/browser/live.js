// Makes a page follow the slider in hand, from frames that it fetches from api/frames.
// Each frame is one solved stop of that slider. Nothing is interpolated: with no frame for the
// hand's value, the page shows what the server last drew, and looks stale.
// This file is put before controls.js, which keeps the `desk`.
/* global desk, post, sketchBars, sketchCursor, redraw */
/* exported watchPage */
// `fetched` is the last reply with frames, and `asked` the last request for some. `data` is what
// the page last said of itself, in the hidden element `node`.
const live = (window.poicoreLive ??= { fetched: null, asked: null });
const ASK_AGAIN = 400; // ms, while a busy server sends no frames

const inView = (node) => node.getBoundingClientRect().top < innerHeight;
const undrawnEdits = () => desk.edits.filter(({ serial }) => serial > live.data.applied);

// Frames fit the page that they were asked from, and any page that only their own slider changed.
function framesFor(slider) {
  const { fetched, data } = live;
  if (!data.page || fetched?.slider !== slider) return null;
  const fits = fetched.page === data.page || fetched.fingerprint === data.fingerprint;
  return fits ? fetched.frames : null;
}

async function fetchFrames(slider) {
  const { visit, page, frames_cached } = live.data;
  // What lies below the first screen costs the server a third more, so it is asked for only in view.
  const details = document.querySelector("[data-live=details]");
  const with_details = Boolean(desk.hand && details && inView(details));
  const question = JSON.stringify([visit, page, slider, frames_cached, with_details]);
  const waiting = live.asked?.question === question && performance.now() < live.asked.notBefore;
  const enough = framesFor(slider) && (live.fetched.with_details || !with_details);
  if (!visit || live.intercepted || waiting || enough) return;

  const asked = { question, notBefore: Infinity };
  live.asked = asked;
  const reply = await post("frames", { visit, page, slider, with_details });
  // A host that answers in the app's place will do so every time, so the asking stops.
  if (reply.intercepted) live.intercepted = true;
  const final = reply.status >= 400 && !reply.retry;
  if (!final) asked.notBefore = performance.now() + ASK_AGAIN;
  if (reply.status === 200 && live.asked === asked) {
    const frames = new Map(reply.frames.map((frame) => [frame.value, frame]));
    live.fetched = { ...reply, page, frames };
  }
}

// The frame to show, if all these moves are on one slider, and it has frames.
function frameAfter(moves) {
  const last = moves.at(-1);
  if (!last || moves.some(({ key }) => key !== last.key)) return null;
  return framesFor(last.key)?.get(last.value);
}

function needsPaint(chart, stamp) {
  if (!chart?.layout) return false;
  // The first sketch is the slowest, so it is made on taking hold, before the slider moves.
  if (desk.hand && !chart.own) return inView(chart);
  return inView(chart) && (chart.shown ?? chart.layout.editrevision) !== stamp;
}

// Streamlit replaces a chart or a text when it changes, so what we note on a node dies with it.
function paintCharts(frame) {
  // All are measured before any is drawn, which spares the browser a layout.
  const stale = [...Object.keys(frame.charts), "what-if"]
    .map((name) => [name, document.querySelector(`.st-key-${name} .js-plotly-plot`)])
    .filter(([, chart]) => needsPaint(chart, frame.stamp));
  for (const [name, chart] of stale) {
    chart.own ??= { data: chart.data, layout: chart.layout };
    chart.shown = frame.stamp;
    if (name === "what-if") sketchCursor(chart, live.fetched.curve, frame.value);
    else sketchBars(chart, frame.charts[name]);
  }
}

const cityMap = () => document.querySelector(".st-key-city-map iframe")?.contentWindow.pois;

function paintMap(frame) {
  const map = cityMap();
  if (!map?.shown || map.shown.stamp === frame.stamp) return;
  const own = map.shown.own ?? map.shown;
  const routes = live.fetched.routes[frame.map[0].strokes.length];
  map.show({ ...own, own, stamp: frame.stamp, routes, panels: frame.map });
}

function paint(frame) {
  if (frame.charts) paintCharts(frame);
  if (frame.map) paintMap(frame);
  const texts = { ...live.fetched.texts, ...frame.texts };
  for (const slot of document.querySelectorAll("[data-live]")) {
    const text = texts[slot.dataset.live];
    const missing = text === undefined;
    slot.classList.toggle("behind", missing && slot.dataset.stamp !== frame.stamp);
    if (missing || slot.dataset.stamp === frame.stamp) continue;
    slot.own ??= { markup: slot.innerHTML, stamp: slot.dataset.stamp };
    // A road picture comes as its numbers, and road_picture.js draws them.
    if (typeof text === "string") slot.innerHTML = text;
    else slot.querySelector("[data-roads]").dataset.roads = JSON.stringify(text);
    slot.dataset.stamp = frame.stamp;
  }
}

// Undo our painting, except where it is what the server is about to draw anyway.
function restore(stamp) {
  const shown = cityMap()?.shown;
  if (shown?.own && shown.stamp !== stamp) cityMap().show(shown.own);
  for (const chart of document.querySelectorAll(".js-plotly-plot")) {
    if (!chart.own) continue;
    if (chart.shown === stamp && chart.own.layout.editrevision !== stamp) continue;
    redraw(chart, chart.own.data, chart.own.layout);
    chart.own = null;
    chart.shown = null;
  }
  for (const slot of document.querySelectorAll("[data-live]")) {
    slot.classList.remove("behind");
    if (!slot.own || slot.dataset.stamp === stamp) continue;
    slot.innerHTML = slot.own.markup;
    slot.dataset.stamp = slot.own.stamp;
    slot.own = null;
  }
}

// On a phone the slider sits at the screen's foot, so what it moves is brought to just above it.
function bringIntoView() {
  if (!document.querySelector(".dock :active, .dock :hover, .dock :focus")) return;
  const pictures = document.querySelector(".st-key-chart-welfare, .st-key-city-map");
  pictures?.scrollIntoView({ block: "end" });
}

// Whether the hand has moved its slider from where it took hold of it.
function handHasMoved() {
  if (desk.hand && live.grip?.key !== desk.hand.key) bringIntoView();
  live.grip = desk.hand && (live.grip?.key === desk.hand.key ? live.grip : desk.hand);
  return Boolean(desk.hand) && desk.hand.value !== live.grip.value;
}

function follow() {
  cancelAnimationFrame(live.next);
  if (!live.node?.isConnected) {
    document.documentElement.classList.remove("stale", "held");
    return;
  }
  const edits = undrawnEdits();
  const moves = desk.hand ? [...edits, desk.hand] : edits;
  if (desk.hand && edits.length === 0) fetchFrames(desk.hand.key);

  const frame = frameAfter(moves);
  if (frame) paint(frame);
  else restore(live.data.stamp);
  const behind = handHasMoved() || edits.length > 0;
  document.documentElement.classList.toggle("stale", behind && !frame);
  document.documentElement.classList.toggle("held", behind && !frame && Boolean(desk.hand));

  const preview = frame?.dependent_values ?? null;
  if (desk.preview !== preview) {
    desk.preview = preview;
    desk.redraw?.();
  }
  // While an edit is under way, an older reply may replace the charts at any moment.
  if (moves.length > 0) live.next = requestAnimationFrame(follow);
}

// Each run of a page ends with a hidden element that says what it drew: see ui/live/drag.py.
function noticeNewRun() {
  const node = document.querySelector("[data-drawn]");
  if (node === live.node) return;
  live.node = node;
  if (node) {
    live.data = JSON.parse(node.dataset.drawn);
    // Frames that the server already has cost it nothing, and spare the next drag its wait.
    if (live.data.frames_cached && !desk.hand) fetchFrames(live.data.slider);
  }
  follow();
}

function watchPage() {
  addEventListener("poicore:hand", follow);
  new MutationObserver(noticeNewRun).observe(document.body, { childList: true, subtree: true });
  noticeNewRun();
}
