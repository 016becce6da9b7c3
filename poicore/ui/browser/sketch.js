// Draws a bar figure's marks over a Plotly chart whose axes and key already fit it. Plotly takes
// ten times as long to redraw, which is too slow to keep up with a hand.
const frameOf = ({ margin, yaxis, annotations }) => JSON.stringify([margin?.t, yaxis?.range, annotations?.[0].text]);
const canSketch = (chart, { data, layout }) => data && frameOf(layout) === frameOf(chart.layout);

function inkOn(colour) {
  const [red, green, blue] = [1, 3, 5].map((at) => parseInt(colour.slice(at, at + 2), 16));
  return 0.299 * red + 0.587 * green + 0.114 * blue < 128 ? "#fff" : "#444";
}

function sketch(chart, { data, layout }) {
  const area = chart.querySelector(".nsewdrag");
  const [left, top, width, height] = ["x", "y", "width", "height"].map((side) => +area.getAttribute(side));
  const [[x0, x1], [y0, y1]] = [chart.layout.xaxis.range, layout.yaxis.range];
  const across = (x) => (width * (x - x0)) / (x1 - x0);
  const up = (y) => (height * (Math.max(y, y0) - y0)) / (y1 - y0);
  const box = (from, to, low, high, style, text = "") =>
    `<div style="left:${across(from)}px;width:${across(to) - across(from)}px;bottom:${up(low)}px;` +
    `height:${up(high) - up(low)}px;${style}">${up(high) - up(low) > 17 ? text : ""}</div>`;
  const label = (x, y, text, size) =>
    `<p style="left:${across(x)}px;bottom:${up(y)}px;font-size:${size}px">${text}</p>`;

  const bars = (trace) => trace.x.map((x, at) => {
    const base = trace.base?.[at] ?? 0;
    const [low, high] = [base, base + trace.y[at]].sort((a, b) => a - b);
    const { color, pattern } = trace.marker;
    const fill = pattern
      ? `box-shadow:inset 0 0 0 1.5px ${pattern.fgcolor[at]};background:${color[at]} var(--hatch)`
      : `background:${color[at]};color:${inkOn(color[at])}`;
    return box(x + trace.offset, x + trace.offset + trace.width, low, high, `${fill};opacity:${trace.opacity ?? 1}`, trace.text?.[at]);
  });
  const labels = (trace) => trace.x.map((x, at) => label(x, trace.y[at], trace.text[at], trace.textfont.size));
  const marks = [
    ...data.flatMap((trace) => (trace.type === "bar" ? bars : labels)(trace)),
    ...layout.shapes.map((line) => box(line.x0, line.x1, line.y0, line.y0, `border-top:3px dashed ${line.line.color}`)),
    ...layout.annotations.slice(1).map((tag) => label(tag.x, tag.y, `<mark>${tag.text}</mark>`, 14)),
  ];
  const layer = chart.querySelector(".sketch") ?? chart.appendChild(document.createElement("div"));
  Object.assign(layer, { className: "sketch", innerHTML: marks.join("") });
  layer.style.cssText = `left:${left}px;top:${top}px;width:${width}px;height:${height}px`;
  chart.classList.add("sketched");
  chart.data = data;
}

function redraw(chart, data, layout) {
  chart.querySelector(".sketch")?.remove();
  chart.classList.remove("sketched");
  Plotly.react(chart, data, layout);
}
