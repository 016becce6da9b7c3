// Shows a scene of ui/lesson/scene.py: a picture at each stop of one slider.
const CROSSING = 4000; // ms that the slider takes to cross its whole track by itself
const calm = matchMedia("(prefers-reduced-motion: reduce)");
const MARKUP = `
  <div class="picture"></div>
  <div class="curve"></div>
  <div class="control">
    <input type="range" min="0">
    <p aria-hidden="true"><span></span>: <b></b> <small>(drag to change)</small></p>
    <button type="button">Let drivers switch</button>
  </div>
  <details><summary>How was this worked out?</summary><p></p></details>`;

async function unpack(packed) {
  const bytes = Uint8Array.from(atob(packed), (letter) => letter.charCodeAt(0));
  const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"));
  return new Response(stream).json();
}

function show(root, at) {
  const stop = root.stops[at];
  const input = root.querySelector("input");
  root.at = at;
  input.value = at;
  input.setAttribute("aria-valuetext", stop.readout);
  root.querySelector(".picture").innerHTML = stop.html;
  root.querySelector(".control b").textContent = stop.readout;
  root.querySelector("details p").textContent = stop.working;
  root.querySelector("details").hidden = !stop.working;
  root.querySelector(".curve").style.setProperty("--cursor", at / (root.stops.length - 1));
}

// Moves the slider one stop at a time, for as long as `directionAt` gives 1 or −1.
function travel(root, directionAt) {
  clearInterval(root.timer);
  if (calm.matches) {
    let at = root.at;
    while (directionAt(at)) at += directionAt(at);
    show(root, at);
    return;
  }
  root.timer = setInterval(() => {
    const direction = directionAt(root.at);
    if (direction && root.isConnected) show(root, root.at + direction);
    else clearInterval(root.timer);
  }, CROSSING / root.stops.length);
}

function build(parent) {
  const root = parent.appendChild(document.createElement("div"));
  root.className = "scene lesson-stage";
  root.innerHTML = MARKUP;
  root.hidden = true; // until its first stops are unpacked
  root.querySelector("input").oninput = ({ target }) => {
    clearInterval(root.timer);
    show(root, Number(target.value));
  };
  root.querySelector("button").onclick = () => travel(root, (at) => root.stops[at].drift);
  return root;
}

function begin(root, data, stops) {
  clearInterval(root.timer);
  root.stops = stops;
  root.hidden = false;
  root.querySelector("input").max = stops.length - 1;
  root.querySelector("input").setAttribute("aria-label", data.label);
  root.querySelector(".control span").textContent = data.label;
  root.querySelector(".control").hidden = stops.length === 1;
  root.querySelector("button").hidden = !data.canSwitch;
  root.querySelector(".curve").innerHTML = data.curve;
  show(root, data.start);
  if (data.end !== null) travel(root, (at) => Math.sign(data.end - at));
}

export default function ({ data, parentElement }) {
  const root = parentElement.querySelector(".scene") ?? build(parentElement);
  const identity = JSON.stringify(data);
  // A run of the page that brings the same scene leaves the slider where the student put it.
  if (root.identity === identity) return;
  root.identity = identity;
  unpack(data.stops).then((stops) => {
    if (root.identity === identity) begin(root, data, stops);
  });
}
