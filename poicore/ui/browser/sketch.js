// Draws over a Plotly chart while a slider is dragged. Plotly takes ten times as long to redraw,
// which is too slow to keep up with a hand. ui/home/marks.py says what the marks are.
/* global Plotly */
/* exported sketchBars, sketchCursor, redraw */
const HEADROOM = 0.06; // a label may stand this far above the axis, which spares a redraw

function inkOn(colour) {
  const [red, green, blue] = [1, 3, 5].map((at) => parseInt(colour.slice(at, at + 2), 16));
  return 0.299 * red + 0.587 * green + 0.114 * blue < 128 ? "#fff" : "#111";
}

// Gives the layer one element for each mark. It reuses them, since adding elements is far slower.
function fill(layer, marks) {
  while (layer.children.length > marks.length) layer.lastChild.remove();
  marks.forEach(({ className, style, text = "" }, at) => {
    const node = layer.children[at] ?? layer.appendChild(document.createElement("div"));
    if (node.className !== className) node.className = className;
    node.style.cssText = style;
    if (node.innerHTML !== text) node.innerHTML = text;
  });
}

// Hides Plotly's own marks. Returns a layer over the plot, and the plot's scales in pixels.
function layerOver(chart) {
  const area = chart.querySelector(".nsewdrag");
  const [left, top, width, height] = ["x", "y", "width", "height"].map((side) => +area.getAttribute(side));
  const layer = chart.querySelector(".sketch") ?? chart.appendChild(document.createElement("div"));
  layer.className = "sketch";
  layer.style.cssText = `left:${left}px;top:${top}px;width:${width}px;height:${height}px`;
  chart.classList.add("sketched");

  const [x0, x1] = chart.layout.xaxis.range;
  const [y0, y1] = chart.layout.yaxis.range;
  const across = (x) => (width * (x - x0)) / (x1 - x0);
  const up = (y) => (height * (Math.min(Math.max(y, y0), y1) - y0)) / (y1 - y0);
  return { layer, across, up };
}

// Only Plotly can change the axis and the legend. Most drags leave them as they are.
function fitAxisAndLegend(chart, marks) {
  const { yaxis, annotations, margin } = chart.layout;
  const [bottom, top] = marks.y_range;
  const fitsAxis = bottom === yaxis.range[0] && Math.abs(top - yaxis.range[1]) < HEADROOM;
  if (fitsAxis && annotations[0].text === marks.legend) return;
  Plotly.react(chart, [{ type: "bar", x: [], y: [] }], {
    ...chart.layout,
    yaxis: { ...yaxis, range: [...marks.y_range] },
    annotations: [{ ...annotations[0], text: marks.legend }],
    margin: { ...margin, t: marks.margin },
    shapes: [],
  });
}

function sketchBars(chart, marks) {
  fitAxisAndLegend(chart, marks);
  const { layer, across, up } = layerOver(chart);
  const sides = (centre, width) => {
    const left = across(centre - width / 2);
    return `left:${left}px;width:${across(centre + width / 2) - left}px`;
  };

  const promises = marks.promises.map(([column, y]) => ({
    className: "promise",
    style: `${sides(column, 1)};bottom:${up(y) - 1.5}px`,
  }));
  const boxes = marks.boxes.map(([centre, width, base, length, colour, style, text]) => {
    const bottom = up(Math.min(base, base + length));
    const height = up(Math.max(base, base + length)) - bottom;
    const place = `${sides(centre, width)};bottom:${bottom}px;height:${height}px`;
    return { className: `box ${style}`, style: `${place};--fill:${colour};color:${inkOn(colour)}`, text };
  });
  const labels = marks.labels.map(([x, y, text]) => ({
    className: "label",
    style: `left:${across(x)}px;bottom:${up(y)}px;font-size:${marks.font}px`,
    text,
  }));
  fill(layer, [...promises, ...boxes, ...labels]);
}

// Shows one slider's curves, which Plotly draws once, with an upright line at the value in hand.
function sketchCursor(chart, curve, value) {
  if (chart.curve !== curve) {
    const { data, layout } = structuredClone(curve);
    const xaxis = { ...chart.layout.xaxis, ...layout.xaxis };
    const yaxis = { ...chart.layout.yaxis, ...layout.yaxis };
    Plotly.react(chart, data, { ...chart.layout, ...layout, xaxis, yaxis });
    chart.curve = curve;
  }
  const { layer, across } = layerOver(chart);
  fill(layer, [{ className: "cursor", style: `left:${across(curve.scale * value) - 1}px` }]);
}

function redraw(chart, data, layout) {
  chart.querySelector(".sketch")?.remove();
  chart.classList.remove("sketched");
  chart.curve = null;
  Plotly.react(chart, data, layout);
}
