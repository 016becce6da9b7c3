// The lesson's sliders. ui/lesson/sliders.py sends a solved view for each stop of each, so the
// words here and the picture beside them follow the drag. A release sends all their values.
// The picture reads `poicoreTuned`, and leaves `poicoreRedraw` for us to call.
const SHORT = new Intl.NumberFormat("en-US", { maximumSignificantDigits: 3 });

function add(parent, tag, className = "") {
  const node = document.createElement(tag);
  node.className = className;
  parent.append(node);
  return node;
}

// The view of the sliders as they stand. There is none while two differ from the server's.
function currentView(root) {
  const moved = root.data.sliders.filter(({ key, value }) => root.values[key] !== value);
  if (moved.length > 1) {
    return null;
  }
  const slider = moved[0] ?? root.data.sliders[0];
  const view = slider.views[slider.stops.indexOf(root.values[slider.key])];
  return view ? { ...view, isPreview: moved.length > 0 } : null;
}

function update(root) {
  for (const { key, stops } of root.data.sliders) {
    const { input, output } = root.parts[key];
    input.max = stops.length - 1;
    input.value = stops.indexOf(root.values[key]);
    input.ariaValueText = SHORT.format(root.values[key]);
    output.textContent = input.ariaValueText;
  }
  const view = currentView(root);
  root.classList.toggle("stale", !view);
  document.body.classList.toggle("tuning", !view || view.isPreview);
  if (!view) {
    return;
  }
  const finalVerdict = view.isPreview ? null : root.data.verdict;
  root.querySelector(".verdict").innerHTML = finalVerdict ?? view.verdict;
  root.querySelector(".sentence").textContent = view.sentence;
  root.querySelector(".formula").textContent = view.formula;
  root.querySelector("details").hidden = !view.formula;
  window.poicoreTuned = { step: root.data.step, preview: view.isPreview ? view.picture : null };
  window.poicoreRedraw?.();
}

function addSlider(root, parent, { key, label, help }) {
  const row = add(parent, "label");
  row.title = help;
  add(row, "span").textContent = label;
  const input = add(row, "input");
  input.type = "range";
  input.min = 0;
  input.ariaLabel = label;
  const output = add(row, "b");
  output.ariaHidden = "true";
  input.oninput = () => {
    const { stops } = root.data.sliders.find((slider) => slider.key === key);
    root.values[key] = stops[Number(input.value)];
    update(root);
  };
  input.onchange = () => root.send("turned", { values: { ...root.values }, time: Date.now() });
  root.parts[key] = { input, output };
}

function build(root) {
  root.replaceChildren();
  root.values = {};
  root.parts = {};
  const sliders = add(root, "div", "sliders");
  for (const slider of root.data.sliders) {
    root.values[slider.key] = slider.value;
    addSlider(root, sliders, slider);
  }
  add(root, "div", "verdict").role = "status";
  add(root, "p", "sentence");
  const fold = add(root, "details");
  add(fold, "summary").textContent = "Its formula";
  add(fold, "p", "formula");
}

export default function ({ data, parentElement, setStateValue }) {
  const root =
    parentElement.querySelector(".lesson-sliders") ?? add(parentElement, "div", "lesson-sliders");
  const isNewStep = root.data?.step !== data.step;
  root.data = data;
  root.send = setStateValue;
  if (isNewStep) {
    build(root);
  }
  update(root);
  return () => {
    if (root.data === data) {
      window.poicoreTuned = null;
      document.body.classList.remove("tuning");
    }
  };
}
