// Draws the controls that sidebar.py declares, and sends the visitor's edits back in order.
// `desk` outlives pages, and live.js reads it: `hand` is the slider being held, `edits` are those
// not yet drawn by the server, and `preview` has the other sliders' values under the hand.
const desk = (window.poicoreDesk ??= { hand: null, edits: [], serial: 0, preview: null });
const KEPT_EDITS = 200;

const make = (tag, properties = {}, ...children) => {
  const node = Object.assign(document.createElement(tag), properties);
  node.append(...children);
  return node;
};
const announce = () => {
  const preview = desk.preview;
  dispatchEvent(new Event("poicore:hand")); // live.js redraws us if it changes the preview
  if (preview === desk.preview) desk.redraw?.();
};
const waiting = () => desk.edits.filter(({ serial }) => serial > desk.data.applied);

function transmit() {
  const list = waiting().map(({ serial, key, value }) => [serial, key, value]);
  desk.send("edits", { visit: desk.data.visit, list });
}

function edit(key, value, values = { [key]: value }) {
  desk.serial = Math.max(desk.serial, desk.data.applied) + 1;
  desk.edits = [...desk.edits.slice(-KEPT_EDITS), { serial: desk.serial, key, value, values }];
  transmit();
  announce();
}

// What the visitor last asked for comes before what the server last said.
function valueOf({ key, value }) {
  if (desk.hand?.key === key) return desk.hand.value;
  const asked = waiting().findLast(({ values }) => key in values);
  return asked ? asked.values[key] : (desk.preview?.[key] ?? value);
}

const WHOLE = new Intl.NumberFormat("en-US", { maximumFractionDigits: 0 });
const SHORT = new Intl.NumberFormat("en-US", { maximumSignificantDigits: 3 });
const written = (value, { unit = "", scale = 1 }) => (scale * value >= 100 ? WHOLE : SHORT).format(scale * value) + unit;

function helped({ label, help }) {
  if (!help) return [];
  const note = make("p", { className: "note", textContent: help, hidden: true });
  const button = make("button", { className: "help", textContent: "?", title: help, ariaLabel: `About: ${label}`, ariaExpanded: "false" });
  button.onclick = () => (button.ariaExpanded = String(!(note.hidden = !note.hidden)));
  return [button, note];
}

// Each kind builds its node once and returns how to update it, so that focus and drags survive.
const KINDS = {
  slider(first) {
    let control, stops, drawn;
    const input = make("input", { type: "range" });
    const name = make("span", { className: "name" });
    const output = make("input", { className: "value", inputMode: "decimal", autocomplete: "off", maxLength: 20 });
    output.onfocus = () => output.select();
    // The server reads what was typed. Until it accepts that, the old value stands.
    output.onchange = () => {
      const typed = output.value;
      output.value = input.ariaValueText;
      edit(control.key, typed, {});
    };
    const chosen = () => stops[input.value - input.min];
    const hold = () => {
      desk.hand = { key: control.key, value: chosen() };
      announce();
    };
    const letGo = () => {
      if (desk.hand?.key === control.key) desk.hand = null;
      announce();
    };
    input.oninput = input.onpointerdown = hold;
    input.onchange = () => {
      const value = chosen();
      desk.hand = null;
      edit(control.key, value);
    };
    // A release that changes nothing fires no change event, and one that does fires it after this.
    input.onpointerup = input.ontouchend = input.onblur = () => setTimeout(letGo);
    const node = make("div", { className: first.colour ? "slider compact" : "slider" }, name, ...helped(first), output, input);
    return [node, (next) => {
      const value = valueOf(next);
      if (control === next && value === drawn) return;
      [control, drawn] = [next, value];
      if (desk.hand?.key !== control.key || !stops?.includes(value)) {
        stops = [...new Set([...control.stops, value])].sort((a, b) => a - b);
        const counts = stops.every((stop, at) => stop === stops[0] + at);
        input.min = counts ? stops[0] : 0;
        input.max = +input.min + stops.length - 1;
        input.value = +input.min + stops.indexOf(value);
      }
      if (name.title !== control.label) name.textContent = name.title = input.ariaLabel = control.label;
      const isBeingTyped = document.activeElement === output && output.value !== input.ariaValueText;
      input.ariaValueText = written(value, control);
      if (!isBeingTyped) output.value = input.ariaValueText;
      output.ariaLabel = `Type a value: ${control.label}`;
      input.disabled = output.disabled = Boolean(control.off);
      node.style.setProperty("--colour", control.colour ?? "var(--st-primary-color)");
      node.style.setProperty("--filled", `${(100 * (input.value - input.min)) / (stops.length - 1)}%`);
    }];
  },

  mix(first) {
    const bar = make("div", { className: "mix-bar", ariaHidden: "true" });
    const rows = make("div", { role: "group", ariaLabel: first.label });
    const node = make("div", { className: "mix" }, make("div", { className: "line" }, first.label, ...helped(first)), bar, rows);
    return [node, ({ controls }) => {
      bar.replaceChildren(...controls.map((type) => make("span", { title: type.label, style: `flex:${valueOf(type)};background:${type.colour}` })));
      place(rows, controls);
    }];
  },

  select({ key, label }) {
    const select = make("select", { ariaLabel: label, onchange: () => edit(key, select.value) });
    let listed;
    return [make("label", { className: "field" }, label, select), (control) => {
      if (listed !== (listed = JSON.stringify(control.options))) {
        const groups = { "": select };
        select.replaceChildren();
        for (const [value, text, group = ""] of control.options) {
          groups[group] ??= select.appendChild(make("optgroup", { label: group }));
          groups[group].append(new Option(text, value));
        }
      }
      select.value = valueOf(control);
    }];
  },

  toggle(first) {
    const box = make("input", { type: "checkbox", onchange: () => edit(first.key, box.checked) });
    const node = make("div", { className: "line" }, make("label", {}, box, first.label), ...helped(first));
    return [node, (control) => Object.assign(box, { checked: valueOf(control), disabled: Boolean(control.off) })];
  },

  choice(first) {
    const buttons = first.options.map(([value]) => make("input", { type: "radio", name: first.key, value, onchange: () => edit(first.key, value) }));
    const labels = first.options.map(([, text], at) => make("label", {}, buttons[at], text));
    const [help, note] = helped(first);
    // This note floats over the page, so it closes when the focus moves on. Safari needs focus().
    help.addEventListener("click", () => help.focus());
    help.onblur = () => {
      note.hidden = true;
      help.ariaExpanded = "false";
    };
    const heading = make("div", { className: "line" }, first.label, help, note);
    const node = make("div", { className: "choice", role: "radiogroup", ariaLabel: first.label }, heading, ...labels);
    return [node, (control) => {
      for (const button of buttons) button.checked = button.value === valueOf(control);
    }];
  },

  number({ key, label }) {
    const input = make("input", { inputMode: "numeric" });
    input.onchange = () => edit(key, /^\s*\d+\s*$/.test(input.value) ? +input.value : input.value);
    return [make("label", { className: "field" }, label, input), (control) => {
      if (document.activeElement !== input) input.value = valueOf(control);
    }];
  },

  button({ key, values }) {
    const node = make("button", { className: "action", onclick: () => edit(key, true, values) });
    return [node, ({ label }) => {
      if (node.textContent !== label) node.textContent = label;
    }];
  },

  note({ lines = 0 }) {
    const node = make("p", { className: "note", style: `min-height:${lines}lh` });
    return [node, ({ label }) => node.textContent === label || (node.textContent = label)];
  },

  row() {
    const node = make("div", { className: "row" });
    return [node, ({ controls }) => place(node, controls)];
  },

  fold({ label }) {
    const body = make("div");
    return [make("details", {}, make("summary", { textContent: label }), body), ({ controls }) => place(body, controls)];
  },
};

function place(parent, controls) {
  const before = parent.parts ?? new Map();
  parent.parts = new Map(controls.map((control) => [control.key, before.get(control.key) ?? KINDS[control.kind](control)]));
  for (const [key, [node]] of before) if (!parent.parts.has(key)) node.remove();
  controls.forEach((control, at) => {
    const [node, update] = parent.parts.get(control.key);
    if (parent.children[at] !== node) parent.insertBefore(node, parent.children[at] ?? null);
    update(control);
  });
}

// On a phone the sidebar covers the charts, so one slider at a time also sits at the screen's foot.
function makeDock() {
  const select = make("select", { ariaLabel: "Slider to show", onchange: () => desk.redraw() });
  const holder = make("div");
  const dock = make("section", { className: "controls dock", ariaLabel: "Scenario slider" }, select, holder);
  dock.show = (controls, theme) => {
    const sliders = controls.flatMap((control) =>
      control.kind === "mix"
        ? control.controls.map((type) => ({ ...type, label: `Share of ${type.label}` }))
        : control.kind === "slider" ? [control] : []);
    const shown = sliders.find(({ key }) => key === select.value) ?? sliders[0];
    if (dock.listed !== (dock.listed = sliders.map(({ label }) => label).join())) {
      select.replaceChildren(...sliders.map(({ key, label }) => new Option(label, key)));
    }
    select.value = shown.key;
    place(holder, [{ ...shown, help: null, colour: null }]);
    for (const name of ["primary-color", "text-color", "background-color", "secondary-background-color", "font"]) {
      dock.style.setProperty(`--st-${name}`, theme.getPropertyValue(`--st-${name}`));
    }
  };
  return dock;
}

// A button in the page's own text, such as the offer of lifted AIR, can send an edit too.
function editFromPage({ target }) {
  const { edit: key, value = true } = target.closest?.("[data-edit]")?.dataset ?? {};
  if (key) edit(key, value);
}

// The home page leaves an empty place for these beside its charts.
function drawSwitches() {
  const holder = document.querySelector(".view-switches");
  if (holder) place(holder, desk.data.switches);
}

// That place may come after the sidebar, and comes again whenever the page's layout changes.
function watchForSwitches() {
  const fillIfEmpty = () => document.querySelector(".view-switches:empty") && drawSwitches();
  new MutationObserver(fillIfEmpty).observe(document.body, { childList: true, subtree: true });
}

export default function ({ data: encoded, parentElement, setStateValue }) {
  const data = JSON.parse(new TextDecoder().decode(encoded));
  const panel = parentElement.querySelector(".controls") ?? parentElement.appendChild(make("div", { className: "controls" }));
  const phone = matchMedia("(max-width: 767px)");
  const restarted = desk.data && desk.data.visit !== data.visit;
  if (restarted) desk.edits = waiting();
  Object.assign(desk, { data, send: setStateValue });
  if (restarted && desk.edits.length) transmit();

  if (!desk.dock) {
    addEventListener("click", editFromPage);
    watchForSwitches();
    watchPage();
  }
  desk.dock ??= makeDock();
  document.body.append(...(desk.dock.isConnected ? [] : [desk.dock]));
  desk.redraw = phone.onchange = () => {
    place(panel, data.controls);
    drawSwitches();
    if (phone.matches) desk.dock.show(data.controls, getComputedStyle(panel));
  };
  announce();
  return () => {
    if (!panel.isConnected || desk.data === data) setTimeout(() => panel.isConnected || document.querySelector(".controls:not(.dock, .view-switches)") || desk.dock.remove());
  };
}
