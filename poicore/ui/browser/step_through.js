// Shows one step of a story at a time. ui/mechanisms/step_through.py sends them all, with users'
// names already escaped, and road_picture.js draws the picture whenever its numbers change.
const SKELETON = `
  <div class="step-buttons">
    <button type="button" class="back">Back</button>
    <button type="button" class="next"></button>
    <div class="step-list" role="group" aria-label="Steps"></div>
  </div>
  <div class="step-words" aria-live="polite"></div>
  <div class="step-figure"><div class="road-picture"></div><div class="step-below"></div></div>`;
const MAX_FULL_LABELS = 7; // with more steps than this, "Round 2" is shortened to "2"

// The label of each story's open step, which outlives a change of scenario or of tab.
window.poicoreOpenSteps ??= {};

function show(root, index) {
  const { name, steps } = root.data;
  const step = steps[index];
  if (!step) return;
  root.index = index;
  window.poicoreOpenSteps[name] = step.label;

  const paragraphs = step.paragraphs.filter(Boolean).map((text) => `<p>${text}</p>`);
  root.querySelector(".step-words").innerHTML = `<h2>${step.heading}</h2>${paragraphs.join("")}`;
  root.querySelector(".road-picture").dataset.roads = JSON.stringify(step.picture);
  root.querySelector(".step-below").innerHTML = step.below;

  // A button that is truly disabled would lose the keyboard's focus.
  root.querySelector(".back").setAttribute("aria-disabled", index === 0);
  root.querySelector(".next").setAttribute("aria-disabled", index === steps.length - 1);
  root.querySelector(".next").textContent = step.next_label;
  root.querySelectorAll(".step-list button").forEach((button, at) => {
    button.setAttribute("aria-current", at === index ? "step" : "false");
  });
}

function listSteps(root) {
  const { steps } = root.data;
  const buttons = steps.map(({ label }, index) => {
    const button = document.createElement("button");
    const isShortened = steps.length > MAX_FULL_LABELS && label !== "Round 1";
    button.type = "button";
    button.textContent = isShortened ? label.replace("Round ", "") : label;
    button.setAttribute("aria-label", label);
    button.onclick = () => show(root, index);
    return button;
  });
  root.querySelector(".step-list").replaceChildren(...buttons);
}

function build(parent) {
  const root = document.createElement("div");
  root.className = "step-through";
  root.innerHTML = SKELETON;
  root.querySelector(".back").onclick = () => show(root, root.index - 1);
  root.querySelector(".next").onclick = () => show(root, root.index + 1);
  parent.append(root);
  return root;
}

export default function ({ data, parentElement }) {
  const root = parentElement.querySelector(".step-through") ?? build(parentElement);
  root.data = data;
  listSteps(root);
  const openLabel = window.poicoreOpenSteps[data.name];
  const openIndex = data.steps.findIndex((step) => step.label === openLabel);
  show(root, Math.max(openIndex, 0));
}
