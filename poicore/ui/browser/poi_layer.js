// Draws PoIs on one canvas, under the routes. Points come in random order, so the first of a
// route are a fair sample: they are the ones found, and the first of those are the ones withheld.
const MOST_MARKS = 420; // at the opening zoom; more would merge into bands
const STAMP = 12; // px, room for the largest find

const worthColour = (worth) => `hsl(${52 - 24 * worth} ${35 + 65 * worth}% ${84 - 34 * worth}%)`;

// One find, drawn once and then copied.
function stamp(radius, worth, withheld, sharpness) {
  const canvas = Object.assign(document.createElement("canvas"), { width: STAMP * sharpness, height: STAMP * sharpness });
  const pen = canvas.getContext("2d");
  pen.setTransform(sharpness, 0, 0, sharpness, canvas.width / 2, canvas.height / 2);
  Object.assign(pen, withheld ? { fillStyle: "#cfcfcf", strokeStyle: "#8a8a8a" } : { fillStyle: worthColour(worth), strokeStyle: "#5a3a00b0" });
  pen.arc(0, 0, radius, 0, 2 * Math.PI);
  pen.fill();
  pen.stroke();
  pen.strokeStyle = "#d62728";
  if (withheld) pen.stroke(new Path2D(`M${-radius} ${radius}L${radius} ${-radius}`));
  return canvas;
}

const PoiLayer = L.Layer.extend({
  onAdd(map) {
    Object.assign(map.createPane("pois").style, { zIndex: 350, pointerEvents: "none" });
    this.canvas = L.DomUtil.create("canvas", "poi-layer leaflet-zoom-hide", map.getPane("pois"));
    map.on("moveend resize", this.draw, this);
  },

  // `groups` has each route's points, how many are found, and their worth.
  show(shown) {
    this.shown = shown;
    this.draw();
  },

  draw() {
    if (!this.shown) return;
    const { groups, others, hidden, mostFound, openingZoom } = this.shown;
    const map = this._map;
    const size = map.getSize();
    const sharpness = window.devicePixelRatio || 1;
    Object.assign(this.canvas, { width: size.x * sharpness, height: size.y * sharpness });
    Object.assign(this.canvas.style, { width: `${size.x}px`, height: `${size.y}px` });
    L.DomUtil.setPosition(this.canvas, map.containerPointToLayerPoint([0, 0]));

    const pen = this.canvas.getContext("2d");
    const corner = map.getPixelBounds().min;
    const scale = 2 ** map.getZoom();
    const nearer = 4 ** (map.getZoom() - openingZoom);
    const room = Math.min(1, size.x / 700);
    pen.scale(sharpness, sharpness);

    const all = [others, ...groups.map(({ points }) => points)];
    const total = all.reduce((sum, points) => sum + points.length, 0);
    const side = total / nearer > 4000 ? 1 : 2.5;
    // The specks are many and seldom change, so they are drawn once for each view.
    const view = JSON.stringify([corner, scale, size, sharpness, side, all.map((points) => [points.length, points[0]])]);
    if (this.view !== view) {
      this.view = view;
      this.specks = Object.assign(document.createElement("canvas"), { width: this.canvas.width, height: this.canvas.height });
      const brush = Object.assign(this.specks.getContext("2d"), { fillStyle: "#9a9a9a70" });
      brush.scale(sharpness, sharpness);
      for (const points of all) for (const { x, y } of points) brush.fillRect(x * scale - corner.x, y * scale - corner.y, side, side);
    }
    if (size.x && size.y) pen.drawImage(this.specks, 0, 0, size.x, size.y);

    const drawnPart = Math.min(1, (MOST_MARKS * nearer) / mostFound);
    for (const { points, found, worth } of groups) {
      const marks = points.slice(0, Math.ceil(found * drawnPart));
      const stamps = [false, true].map((withheld) => stamp(room * (1.2 + 3.3 * worth), worth, withheld, sharpness));
      marks.forEach(({ x, y }, at) => {
        const picture = stamps[+(at < Math.round(marks.length * hidden))];
        pen.drawImage(picture, Math.round(x * scale - corner.x - STAMP / 2), Math.round(y * scale - corner.y - STAMP / 2), STAMP, STAMP);
      });
    }
    const gathered = groups.reduce((sum, { found }) => sum + found, 0);
    Object.assign(this.canvas.dataset, { points: total, gathered, withheld: Math.round(gathered * hidden) });
  },
});
