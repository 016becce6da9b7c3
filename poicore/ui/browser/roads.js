// Shows the roads that ui/pictures/equilibrium_roads.py drew, or those that
// lesson_sliders.js has for the slider in hand.
export default function ({ data, parentElement }) {
  let root = parentElement.querySelector(".tuned-roads");
  if (!root) {
    root = document.createElement("div");
    root.className = "tuned-roads";
    parentElement.append(root);
  }

  function draw() {
    const tuned = window.poicoreTuned;
    const preview = tuned?.step === data.step ? tuned.preview : null;
    root.innerHTML = preview?.roads ?? data.roads;
  }

  draw();
  window.poicoreRedraw = draw;
}
