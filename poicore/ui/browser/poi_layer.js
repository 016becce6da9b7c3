// Draws every PoI on one canvas, bright if gathered and faint if not, over the routes.
// The packed points come from map/layers.py, in random order, so the first of a route are a fair sample.
const PoiLayer = L.Layer.extend({
  initialize({ low, size, data }) {
    const text = atob(data);
    const byte = (at) => text.charCodeAt(at);
    const degrees = (at, axis) => low[axis] + (size[axis] * (byte(at) + 256 * byte(at + 1))) / 65535;
    this.points = [];
    for (let at = 0; at < text.length; at += 6) {
      const { x, y } = L.CRS.EPSG3857.latLngToPoint(L.latLng(degrees(at, 0), degrees(at + 2, 1)), 0);
      this.points.push({ x, y, route: byte(at + 4), distance: byte(at + 5) });
    }
    this.shown = { reach: 0, pois: [] };
  },

  onAdd(map) {
    Object.assign(map.createPane("pois").style, { zIndex: 450, pointerEvents: "none" });
    map.getContainer().style.background = "#f4f4f2";
    map.getPane("tilePane").style.filter = "grayscale(1)";
    this.canvas = L.DomUtil.create("canvas", "poi-layer leaflet-zoom-hide", map.getPane("pois"));
    map.on("moveend resize", this.draw, this);
  },

  show(shown, group) {
    this.shown = shown;
    for (const { lines, colour, width, real, tooltip } of shown.routes) {
      const dashArray = real ? null : `6 ${8 + width}`;
      L.polyline(lines, { color: "#222222", weight: width + 2, opacity: 0.7, dashArray, interactive: false }).addTo(group);
      L.polyline(lines, { color: colour, weight: width, dashArray, className: "route" })
        .bindTooltip(tooltip, { sticky: true })
        .addTo(group);
    }
    this.draw();
  },

  draw() {
    const map = this._map;
    const { reach, pois } = this.shown;
    const size = map.getSize();
    const sharpness = window.devicePixelRatio || 1;
    Object.assign(this.canvas, { width: size.x * sharpness, height: size.y * sharpness });
    Object.assign(this.canvas.style, { width: `${size.x}px`, height: `${size.y}px` });
    L.DomUtil.setPosition(this.canvas, map.containerPointToLayerPoint([0, 0]));

    const pen = this.canvas.getContext("2d");
    const corner = map.getPixelBounds().min;
    const scale = 2 ** map.getZoom();
    pen.scale(sharpness, sharpness);
    const paint = (points, colour, opacity, side) => {
      Object.assign(pen, { fillStyle: colour, globalAlpha: opacity });
      for (const { x, y } of points) {
        pen.fillRect(Math.round(x * scale - corner.x - side / 2), Math.round(y * scale - corner.y - side / 2), side, side);
      }
    };

    const byRoute = pois.map(() => []);
    const others = [];
    for (const point of this.points) {
      (point.distance <= reach && pois[point.route] ? byRoute[point.route] : others).push(point);
    }
    const side = (this.points.length < 2000 ? 5 : this.points.length < 8000 ? 3 : 2) + (map.getZoom() >= 14 ? 2 : 0);
    const lit = byRoute.map((points, route) => Math.round(points.length * (pois[route]?.[1] ?? 0)));
    paint(others, "#888888", 0.3, side);
    byRoute.forEach((points, route) => paint(points.slice(lit[route]), pois[route]?.[0], this.points.length < 8000 ? 0.3 : 0.16, side));
    byRoute.forEach((points, route) => {
      // A dark rim keeps a gathered PoI visible on top of its own route.
      paint(points.slice(0, lit[route]), "#222222", 0.55, side + 3);
      paint(points.slice(0, lit[route]), pois[route]?.[0], 1, side + 1);
    });
    Object.assign(this.canvas.dataset, { points: this.points.length, gathered: lit.reduce((a, b) => a + b, 0) });
  },
});
