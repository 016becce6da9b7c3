// Draws the PoIs on two canvases. The lower has every dot and seldom changes.
// The upper has only those that drivers find, so that following a drag costs little.
/* global L, NO_PATH */
const NO_PATH_COLOUR = "#8c8c8c";
const INK = 0.25; // the part of the city's area that all the dots together would cover
const MIN_RADIUS = 0.9; // px
const MAX_FOUND_GROWTH = 1.7; // by which the radius of a PoI that is found grows
const CROWDED_RADIUS = 0.7; // with less room than this, dots of the least size overlap
const LARGE_RADIUS = 2.5; // larger dots get a rim, so that neighbours do not merge
const MAX_AVERAGE_RADIUS = 4;
const MAX_RADIUS = 16;
const OPACITY = { plain: 0.9, missed: 0.75, found: 1, hidden: 1 };
// These three multiply the above.
const OPACITY_HEAVY_MISSED = 0.55; // or large or overlapping dots would look found
const OPACITY_OFF_PATHS = 0.4;
const OPACITY_NOT_CHOSEN = 0.12;

// One dot on a small canvas. Copying that is much quicker than drawing each dot as a circle.
// `kind` is "found", "hidden" or "missed", or "plain" on a map that shows no drivers.
function drawStamp(kind, colour, radius, { growth, theme, sharpness }) {
  const isFound = kind === "found" || kind === "hidden";
  const outerRadius = isFound ? radius + growth : radius;
  const stamp = document.createElement("canvas");
  stamp.width = Math.ceil(2 * (outerRadius + 1) * sharpness);
  stamp.height = stamp.width;
  const pen = stamp.getContext("2d");
  pen.setTransform(sharpness, 0, 0, sharpness, stamp.width / 2, stamp.height / 2);
  pen.arc(0, 0, outerRadius, 0, 2 * Math.PI);
  pen.fillStyle = kind === "hidden" ? theme.ground : colour;
  pen.fill();
  if (isFound) {
    pen.strokeStyle = kind === "hidden" ? colour : theme.ink;
    const rimWidth = kind === "hidden" ? 1.3 : 0.6;
    pen.lineWidth = rimWidth * Math.min(radius, 1.6);
    pen.stroke();
  } else if (radius > LARGE_RADIUS) {
    pen.strokeStyle = theme.ground;
    pen.lineWidth = 0.6;
    pen.stroke();
  }
  return stamp;
}

const PoiLayer = L.Layer.extend({
  onAdd(map) {
    const pane = map.createPane("pois");
    this.allCanvas = L.DomUtil.create("canvas", "poi-layer leaflet-zoom-hide", pane);
    this.foundCanvas = L.DomUtil.create("canvas", "found-layer leaflet-zoom-hide", pane);
    map.on("moveend resize", () => this.draw());
  },

  // `scene` is described in city_map.js, and `panel` in map/panels.py.
  show(scene, panel) {
    this.scene = scene;
    this.panel = panel;
    this.draw();
  },

  draw(sharpness = window.devicePixelRatio) {
    if (!this.scene) return;
    const { dots, colours, chosen, theme } = this.scene;
    const kind = this.panel.has_drivers ? "missed" : "plain";
    const view = [this._map.getPixelBounds(), this._map.getZoom(), sharpness];
    const look = JSON.stringify([view, colours, theme, chosen, kind]);
    if (look !== this.lastLook || dots !== this.lastDots) {
      this.paint(this.allCanvas, { [kind]: dots }, sharpness);
      this.allCanvas.dataset.points = dots.length;
      this.lastLook = look;
      this.lastDots = dots;
    }
    this.drawFinds(sharpness);
  },

  drawFinds(sharpness) {
    const { strokes, hidden_share } = this.panel;
    const hidden = [];
    const found = [];
    for (const dot of this.scene.dots) {
      if (dot.path === NO_PATH) continue;
      const foundShare = strokes[dot.path].found_share;
      if (dot.rank < foundShare * hidden_share) hidden.push(dot);
      else if (dot.rank < foundShare) found.push(dot);
    }
    this.paint(this.foundCanvas, { hidden, found }, sharpness);
    this.foundCanvas.dataset.found = found.length + hidden.length;
    this.foundCanvas.dataset.hidden = hidden.length;
  },

  // Dots grow as the map is enlarged, until they are easy to see.
  averageRadius() {
    const { dots, bounds } = this.scene;
    const box = L.bounds(this._map.project(bounds.getNorthWest()), this._map.project(bounds.getSouthEast()));
    const { x: width, y: height } = box.getSize();
    const area = Math.max(width * height, Math.max(width, height) ** 2 / 4);
    const radius = Math.sqrt((INK * area) / (Math.PI * dots.length));
    return Math.min(radius, MAX_AVERAGE_RADIUS);
  },

  // Empties the canvas, lays it over what the map now shows, and returns its pen.
  clear(canvas, sharpness) {
    const size = this._map.getSize();
    canvas.width = size.x * sharpness;
    canvas.height = size.y * sharpness;
    canvas.style.width = `${size.x}px`;
    canvas.style.height = `${size.y}px`;
    L.DomUtil.setPosition(canvas, this._map.containerPointToLayerPoint([0, 0]));
    return canvas.getContext("2d");
  },

  paint(canvas, dotsByKind, sharpness) {
    const { colours, chosen, theme, lineScale } = this.scene;
    const pen = this.clear(canvas, sharpness);
    const corner = this._map.getPixelBounds().min;
    const scale = 2 ** this._map.getZoom();
    const averageRadius = this.averageRadius();
    const isCrowded = averageRadius < CROWDED_RADIUS;
    // On a crowded map, large finds would cover the rest, as if every PoI had been found.
    const growth = Math.min(MAX_FOUND_GROWTH, 1.3 * averageRadius);

    for (const [kind, dots] of Object.entries(dotsByKind)) {
      const stamps = new Map();
      for (const { x, y, size, path } of dots) {
        const exactRadius = Math.min(Math.max(size * averageRadius, MIN_RADIUS * lineScale), MAX_RADIUS);
        const radius = Math.round(5 * exactRadius) / 5; // so that few stamps are needed
        const colour = path === NO_PATH ? NO_PATH_COLOUR : colours[path];
        const name = `${colour} ${radius}`;
        if (!stamps.has(name)) stamps.set(name, drawStamp(kind, colour, radius, { growth, theme, sharpness }));
        const stamp = stamps.get(name);

        let opacity = OPACITY[kind];
        if (kind === "missed" && (isCrowded || radius > LARGE_RADIUS)) opacity *= OPACITY_HEAVY_MISSED;
        if (path === NO_PATH) opacity *= OPACITY_OFF_PATHS;
        if (chosen !== null && path !== chosen) opacity *= OPACITY_NOT_CHOSEN;
        pen.globalAlpha = opacity;
        const left = (x * scale - corner.x) * sharpness - stamp.width / 2;
        const top = (y * scale - corner.y) * sharpness - stamp.height / 2;
        pen.drawImage(stamp, Math.round(left), Math.round(top));
      }
    }
  },
});
