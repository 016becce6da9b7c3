// Draws the lesson's two roads from the frames that lesson/scene.py sends, one for each split.
const ROADS = ["M40 205 C120 205 130 72 260 72 H540 C670 72 680 205 760 205", "M40 205 H760"];
const SIDEWALKS = [{ x: 185, width: 430, y: [30, 114] }, { x: 215, width: 370, y: [168, 243] }];
const ICONS = [
  "M-7-5h11v2h2a3.5 3.5 0 0 1 0 7h-2.4a5 5 0 0 1-4.6 3h-1a5 5 0 0 1-5-5z", // a cup
  "M0-9l2.6 5.8 6.4.6-4.8 4.2 1.4 6.2L0 4.6l-5.6 3.2 1.4-6.2L-9-2.6l6.4-.6z", // a sight
  "M-7-3h3v-1a4 4 0 0 1 8 0v1h3l1 11h-16z", // a shopping bag
];
const CAR = "M-14 4v-5l4-1 4-5h11l4 5 5 1v5z";
const LAP = 14; // seconds for a car to cross town
const PACE = 45; // ms for each per cent that switches
const calm = matchMedia("(prefers-reduced-motion: reduce)");
const times = (count, make) => Array.from({ length: count }, (_, at) => make(at)).join("");
// Spreads the first few of anything evenly, however many are shown.
const scattered = (at) => (at * 0.618034) % 1;

function finds({ colour, icons }, j) {
  const { x, width, y } = SIDEWALKS[j];
  const perSide = Math.ceil(icons / 2);
  const slots = Array.from({ length: icons }, (_, at) => at).sort((a, b) => scattered(a) - scattered(b));
  return `<g data-finds="${j}" style="--colour:${colour}">${slots.map((slot) =>
    `<g transform="translate(${x + (width * (slot >> 1)) / (perSide - 1)} ${y[slot % 2]}) scale(1.1)">` +
    `<path d="${ICONS[slot % 3]}"/><path class="cross" d="M-9 9L9-9"/></g>`).join("")}</g>`;
}

function cars(j) {
  return `<g data-cars="${j}">${times(20, (at) =>
    `<g class="car" style="offset-path:path('${ROADS[j]}');--place:${scattered(at + 0.5)};--lap:${LAP * (j ? 0.85 : 1)}s">` +
    `<path d="${CAR}"/><circle cx="-7" cy="5" r="3"/><circle cx="8" cy="5" r="3"/><text y="-13">You</text></g>`)}</g>`;
}

function build(root, { roads, you, zero, frames }) {
  const label = (road, j) => `<p class="road-label"><i style="background:${road.colour}"></i><b>${road.name}</b> <span data-note="${j}"></span></p>`;
  const bar = (road, j) =>
    `<b>${road.name.split(" ")[0]}</b><div class="track" style="--zero:${zero};--colour:${road.colour}"><i class="unseen"></i><i class="earned"></i></div>` +
    `<b data-payoff="${j}"></b><small data-sum="${j}"></small>`;
  root.innerHTML = `
    ${label(roads[0], 0)}
    <svg viewBox="0 14 800 246" role="img" aria-label="Two paths from home to work, with cars on them and PoIs beside them">
      ${ROADS.map((d, j) => `<path class="road" d="${d}" stroke="${roads[j].colour}"/><path class="centre" d="${d}"/>`).join("")}
      ${roads.map(finds).join("")}${cars(0)}${cars(1)}
      <path class="house" d="M10 228v-34l26-22 26 22v34z"/><path class="house" d="M738 228v-62h50v62z"/>
      <g class="money">${times(6, (at) => `<circle cx="400" r="10" style="--place:${at / 6}"/>`)}
        <text x="420" y="148" data-money="0"></text><text x="380" y="148" text-anchor="end" data-money="1"></text></g>
    </svg>
    ${label(roads[1], 1)}
    <div class="payoffs" ${you ? "" : "hidden"}><p></p>${roads.map(bar).join("")}</div>
    <div class="totals"><p></p><div class="track" style="--zero:0;--colour:#777"><i class="unseen"></i><i class="earned"></i></div></div>
    <div class="curve"></div>
    <div class="control" ${frames.length > 1 ? "" : "hidden"}>
      <input type="range" min="0" max="${frames.length - 1}" aria-label="Drivers on Sunset">
      <p>Drag: <b></b> take Sunset</p><button hidden>Let drivers switch</button>
    </div>`;
}

function stretch(track, from, to, beyond) {
  const span = (node, a, b) => Object.assign(node.style, { left: `${100 * Math.min(a, b)}%`, width: `${100 * Math.abs(b - a)}%` });
  span(track.querySelector(".earned"), from, to);
  span(track.querySelector(".unseen"), Math.max(from, to), Math.max(from, beyond));
}

function show(root, at, frame = root.data.frames[at]) {
  const { frames, zero, mine } = root.data;
  const one = (selector) => root.querySelector(selector);
  frame.roads.forEach((road, j) => {
    [...one(`[data-finds="${j}"]`).children].forEach((icon, n) =>
      icon.setAttribute("class", n < road.hidden ? "find withheld" : n < road.lit ? "find lit" : "find"));
    [...one(`[data-cars="${j}"]`).children].forEach((car, n) => {
      car.classList.toggle("away", n >= road.cars);
      car.classList.toggle("mine", mine === j && n === 0);
    });
    for (const part of ["note", "payoff", "sum"]) one(`[data-${part}="${j}"]`).textContent = road[part];
    one(`[data-money="${j}"]`).textContent = frame.money?.words[j] ?? "";
    stretch(root.querySelectorAll(".payoffs .track")[j], zero, road.bar, road.unseen);
  });
  one(".payoffs p").textContent = frame.you;
  one(".money").dataset.from = frame.money?.from ?? "";
  root.querySelectorAll(".money circle").forEach((coin, n) => coin.classList.toggle("away", n >= (frame.money?.coins ?? 0)));
  one(".totals p").innerHTML = frame.totals;
  one(".totals").hidden = !frame.totals;
  stretch(one(".totals .track"), 0, ...frame.meter);
  one("input").value = root.at = at;
  one("input").ariaValueText = one(".control b").textContent = frame.share;
  one(".curve").style.setProperty("--at", at / (frames.length - 1));
}

function plot(box, curve) {
  if (!curve) return box.replaceChildren();
  const [first] = curve.lines;
  const points = ({ heights }) => heights.map((height, at) => `${at},${100 * (1 - height)}`).join(" ");
  box.innerHTML = `<p>${curve.title}</p><div>
    <svg viewBox="0 0 100 100" preserveAspectRatio="none" aria-hidden="true">
      <path class="zero" d="M0 ${100 * (1 - curve.zero)}H100"/>
      ${curve.lines.map((line) => `<polyline points="${points(line)}" stroke="${line.colour}"/>`).join("")}
    </svg>
    ${curve.marks.map(([at, text], n) => `<b class="${first.heights[at] > 0.75 || (n % 2 && at < 15) ? "below" : ""}" style="left:${at}%;bottom:${100 * first.heights[at]}%;--at:${at / 100}">${text && `<span>${text}</span>`}</b>`).join("")}
  </div>`;
}

// Moves one per cent at a time for as long as `next` gives a direction.
function travel(root, next) {
  clearInterval(root.timer);
  const step = () => {
    const way = next(root.at);
    if (way && root.isConnected) show(root, root.at + way);
    else clearInterval(root.timer);
    return way;
  };
  if (calm.matches) while (step());
  else root.timer = setInterval(step, PACE);
}

// While a slider of lesson_sliders.js is away from the server's value, its preview stands in for the scene.
function followTuner(root) {
  const tuned = window.poicoreTuned;
  const preview = tuned && tuned.step === root.data.tuner ? tuned.preview : null;
  if (!preview && !root.previewing) return;
  root.previewing = Boolean(preview);
  clearInterval(root.timer);
  const { curve, start, end } = root.data;
  plot(root.querySelector(".curve"), preview ? preview.curve : curve);
  show(root, preview?.at ?? end ?? start, preview?.frame);
}

export default function ({ data, parentElement }) {
  const root = parentElement.querySelector(".scene") ?? parentElement.appendChild(Object.assign(document.createElement("div"), { className: "scene" }));
  const before = root.data;
  root.data = data;
  const moved = before?.step !== data.step;
  if (moved) {
    clearInterval(root.timer);
    build(root, data);
    root.querySelector("input").oninput = ({ target }) => (clearInterval(root.timer), show(root, +target.value));
    root.querySelector("button").onclick = () => travel(root, (at) => root.data.frames[at].drift);
  }
  const revealed = data.end != null && (moved || before.end == null);
  const retuned = before?.setting !== data.setting;
  if (moved || revealed) root.previewing = false;
  root.querySelector("button").hidden = data.end == null || !data.you;
  plot(root.querySelector(".curve"), data.curve);
  show(root, moved || revealed || retuned ? data.start : root.at);
  if (revealed) travel(root, (at) => Math.sign(data.end - at));
  window.poicoreRedraw = () => followTuner(root);
  followTuner(root);
}
