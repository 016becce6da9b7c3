// Makes the sandbox follow the slider in hand, from the frames that home/ahead.py sends.
// Each frame is one solved stop of that slider. Nothing is interpolated: with no frame for the
// hand's value, the page shows what the server last drew. sketch.js is put before this file.
const desk = (window.poicoreDesk ??= { hand: null, edits: [], serial: 0, preview: null });
const live = (window.poicoreLive ??= { frames: new Map() });
const ASK_AGAIN = 1500; // ms, while a busy server sends no frames

async function unpack(packed) {
  const bytes = Uint8Array.from(atob(packed), (character) => character.charCodeAt(0));
  const text = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate"));
  return new Map((await new Response(text).json()).map((frame) => [frame.value, frame]));
}

// The frame to show, if every edit that the server has yet to draw is on the frames' own slider.
function wanted() {
  const { dial, applied } = live.data;
  const moves = [...desk.edits.filter(({ serial }) => serial > applied), ...(desk.hand ? [desk.hand] : [])];
  const frame = moves.every(({ key }) => key === dial) ? live.frames.get(moves.at(-1)?.value) : null;
  return { frame, moving: moves.length > 0 };
}

const merged = (base, changes) => structuredClone({ ...base, ...changes, yaxis: { ...base.yaxis, ...changes.yaxis } });
const inView = (node) => node.getBoundingClientRect().top < innerHeight;

// Streamlit replaces a chart or a text when it changes, so what we note on a node dies with it.
function paint(frame) {
  // All are measured before any is drawn, which spares the browser a layout.
  const stale = Object.entries(frame.charts)
    .map(([name, figure]) => [document.querySelector(`.st-key-${name} .js-plotly-plot`), figure])
    .filter(([chart]) => chart?.layout && (chart.shown ?? chart.layout.editrevision) !== frame.stamp && inView(chart));
  for (const [chart, figure] of stale) {
    chart.own ??= { data: chart.data, layout: chart.layout };
    chart.shown = frame.stamp;
    if (canSketch(chart, figure)) sketch(chart, figure);
    else redraw(chart, structuredClone(figure.data) ?? chart.data, merged(chart.layout, figure.layout));
  }
  for (const slot of document.querySelectorAll("[data-live]")) {
    if (slot.dataset.stamp === frame.stamp) continue;
    slot.own ??= { markup: slot.innerHTML, stamp: slot.dataset.stamp };
    slot.innerHTML = frame.texts[slot.dataset.live];
    slot.dataset.stamp = frame.stamp;
  }
}

// Undo our painting, except where it is what the server is about to draw anyway.
function restore(stamp) {
  for (const chart of document.querySelectorAll(".js-plotly-plot")) {
    if (!chart.own || (chart.shown === stamp && chart.own.layout.editrevision !== stamp)) continue;
    redraw(chart, chart.own.data, chart.own.layout);
    chart.own = chart.shown = null;
  }
  for (const slot of document.querySelectorAll("[data-live]")) {
    if (!slot.own || slot.dataset.stamp === stamp) continue;
    [slot.innerHTML, slot.dataset.stamp, slot.own] = [slot.own.markup, slot.own.stamp, null];
  }
}

function ask() {
  const key = desk.hand?.key;
  if (!key || (key === live.data.dial && live.data.frames)) return;
  if (key === live.asked?.dial && (live.data.final || performance.now() < live.asked.time + ASK_AGAIN)) return;
  live.asked = { dial: key, time: performance.now() };
  live.send("hand", live.asked);
}

function follow() {
  cancelAnimationFrame(live.next);
  if (!live.node.isConnected) return;
  ask();
  const { frame, moving } = wanted();
  if (frame) paint(frame);
  else restore(live.data.stamp);
  if (desk.preview !== (desk.preview = frame?.readings ?? null)) desk.redraw?.();
  // While an edit is under way, an older reply may replace the charts at any moment.
  if (moving) live.next = requestAnimationFrame(follow);
}

live.listening ??= (addEventListener("poicore:hand", () => live.node && follow()), true);

export default function ({ data, parentElement, setStateValue }) {
  const fresh = data.frames !== live.data?.frames;
  Object.assign(live, { data, node: parentElement, send: setStateValue });
  if (fresh) live.frames = new Map();
  if (fresh && data.frames) {
    unpack(data.frames).then((frames) => {
      if (live.data.frames === data.frames) live.frames = frames;
    });
  }
  follow();
}
