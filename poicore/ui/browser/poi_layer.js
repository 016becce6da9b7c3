// Draws PoIs on one canvas, under the routes. Points come in random order, so the first of a
// route are a fair sample: they are the ones found, and the first of those are the ones withheld.
const MOST_MARKS = 420; // at the opening zoom; more would merge into bands

const worthColour = (worth) => `hsl(${52 - 24 * worth} ${35 + 65 * worth}% ${84 - 34 * worth}%)`;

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
    pen.fillStyle = "#9a9a9a70";
    for (const points of all) for (const { x, y } of points) pen.fillRect(x * scale - corner.x, y * scale - corner.y, side, side);

    const drawnPart = Math.min(1, (MOST_MARKS * nearer) / mostFound);
    for (const { points, found, worth } of groups) {
      const radius = room * (1.2 + 3.3 * worth);
      const marks = points.slice(0, Math.ceil(found * drawnPart));
      marks.forEach(({ x, y }, at) => {
        const withheld = at < Math.round(marks.length * hidden);
        pen.beginPath();
        pen.arc(x * scale - corner.x, y * scale - corner.y, radius, 0, 2 * Math.PI);
        Object.assign(pen, withheld ? { fillStyle: "#cfcfcf", strokeStyle: "#8a8a8a" } : { fillStyle: worthColour(worth), strokeStyle: "#5a3a00b0" });
        pen.fill();
        pen.stroke();
        if (!withheld) return;
        pen.beginPath();
        pen.moveTo(x * scale - corner.x - radius, y * scale - corner.y + radius);
        pen.lineTo(x * scale - corner.x + radius, y * scale - corner.y - radius);
        pen.strokeStyle = "#d62728";
        pen.stroke();
      });
    }
    const gathered = groups.reduce((sum, { found }) => sum + found, 0);
    Object.assign(this.canvas.dataset, { points: total, gathered, withheld: Math.round(gathered * hidden) });
  },
});
