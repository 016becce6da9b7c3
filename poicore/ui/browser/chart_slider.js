// A slider, and perhaps a Play button, that move a Plotly chart through its frames.
// ui/mechanisms/animation.py names each frame by its number.
/* global Plotly */
const JUMP = { mode: "immediate", frame: { duration: 0, redraw: true }, transition: { duration: 0 } };
const PLAYED_FRAME_MILLISECONDS = 140;

function setStop(root, stop) {
  const slider = root.querySelector("input");
  slider.value = stop;
  slider.setAttribute("aria-valuetext", root.data.labels[stop]);
  root.querySelector("span").textContent = root.data.labels[stop];
}

function moveTo(root, stop) {
  setStop(root, stop);
  const chart = document.querySelector(root.data.chart);
  // Plotly rejects a move that the next one overtakes, which is no fault.
  if (chart?.data) Plotly.animate(chart, [String(stop)], JUMP).catch(() => {});
}

function pause(root) {
  clearInterval(root.timer);
  root.timer = null;
  root.querySelector("button").textContent = "Play";
}

function play(root) {
  const slider = root.querySelector("input");
  if (slider.value === slider.max) moveTo(root, 0);
  root.querySelector("button").textContent = "Pause";
  root.timer = setInterval(() => {
    if (slider.value === slider.max || !root.isConnected) pause(root);
    else moveTo(root, slider.valueAsNumber + 1);
  }, PLAYED_FRAME_MILLISECONDS);
}

function build(parent) {
  const root = document.createElement("div");
  root.className = "chart-slider";
  root.innerHTML = '<button type="button"></button><input type="range" min="0"><span aria-hidden="true"></span>';
  root.querySelector("button").onclick = () => (root.timer ? pause(root) : play(root));
  root.querySelector("input").oninput = ({ target }) => {
    pause(root);
    moveTo(root, target.valueAsNumber);
  };
  parent.append(root);
  return root;
}

export default function ({ data, parentElement }) {
  const root = parentElement.querySelector(".chart-slider") ?? build(parentElement);
  if (root.data?.stamp === data.stamp) return;
  root.data = data;
  root.classList.toggle("can-play", data.can_play);
  root.querySelector("input").max = data.labels.length - 1;
  root.querySelector("input").setAttribute("aria-label", data.name);
  pause(root);
  setStop(root, data.first_stop);
}
