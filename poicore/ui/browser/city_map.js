// Shows one flow on folium's map, and a second on a twin that pans and zooms with it.
// map/layers.py sends the setting and the packed points once, and then each scenario's panels.
const CARS = 48;
const NAMED_ROUTES = 12;
const INVENTED = { most: 500, spread: 0.0028 }; // points for a route that has none; degrees

const narrow = () => innerWidth < 600;
const ruler = document.createElement("canvas").getContext("2d");
const flat = (latitude, longitude) => L.CRS.EPSG3857.latLngToPoint(L.latLng(latitude, longitude), 0);

function unpack({ low, size, data }) {
  const text = atob(data);
  const byte = (at) => text.charCodeAt(at);
  const degrees = (at, axis) => low[axis] + (size[axis] * (byte(at) + 256 * byte(at + 1))) / 65535;
  return Array.from({ length: text.length / 6 }, (_, n) => {
    const { x, y } = flat(degrees(6 * n, 0), degrees(6 * n + 2, 1));
    return { x, y, route: byte(6 * n + 4), distance: byte(6 * n + 5) };
  });
}

// Evenly scattered beside a line, by the golden ratio and the square root of two.
function invented([line], count, spread) {
  return Array.from({ length: count }, (_, n) => {
    const place = (0.1 + 0.8 * ((n * 0.618034) % 1)) * (line.length - 1);
    const [from, to, part] = [line[Math.floor(place)], line[Math.ceil(place)], place % 1];
    const aside = spread * (n % 2 ? 1 : -1) * (0.45 + 0.55 * ((n * Math.SQRT2) % 1));
    return flat(from[0] + part * (to[0] - from[0]) + aside, from[1] + part * (to[1] - from[1]));
  });
}

// An icon, since each tooltip would lay the page out to measure itself.
function sign(point, markup, kind) {
  const icon = L.divIcon({ html: `<div class="sign ${kind}">${markup}</div>`, className: "post", iconSize: null });
  return L.marker(point, { icon, interactive: false, keyboard: false });
}

class CityMap {
  constructor(map, { bounds, ends, style }, packed) {
    document.head.append(Object.assign(document.createElement("style"), { textContent: style }));
    const box = map.getContainer();
    const twin = L.map(L.DomUtil.create("div", "twin", box.parentNode), { zoomSnap: 0.25, zoomControl: false, attributionControl: false, scrollWheelZoom: false });
    map.eachLayer((layer) => layer instanceof L.TileLayer && L.tileLayer(layer._url, layer.options).addTo(twin));
    map.zoomControl.setPosition("topright");
    Object.assign(this, { bounds: L.latLngBounds(bounds), points: unpack(packed), frame: box.parentNode, map });
    this.frame.classList.add("maps");
    this.views = [map, twin].map((each) => this.furnish(each, ends));
    for (const [one, other] of [[map, twin], [twin, map]]) {
      one.on("moveend", () => {
        if (this.syncing) return;
        this.syncing = true;
        other.setView(one.getCenter(), one.getZoom(), { animate: false });
        this.syncing = false;
      });
    }
    new ResizeObserver(() => this.shown && this.show(this.shown)).observe(this.frame);
  }

  furnish(map, ends) {
    map.setView(this.bounds.getCenter(), 10, { animate: false });
    for (const [point, name] of ends) {
      L.circleMarker(point, { radius: 7, color: "#222", fillColor: "#fff", fillOpacity: 1, pane: "markerPane", interactive: false }).addTo(map);
      sign(point, name, "end").addTo(map);
    }
    const title = L.DomUtil.create("div", "title", map.getContainer());
    return { map, title, finds: new PoiLayer().addTo(map), routes: L.layerGroup().addTo(map) };
  }

  // Fits the city again only if the layout has changed, so that a slider keeps the visitor's zoom.
  arrange(count) {
    const [corner, opposite] = [this.bounds.getNorthWest(), this.bounds.getSouthEast()].map(({ lat, lng }) => flat(lat, lng));
    const stacked = opposite.x - corner.x > 1.5 * (opposite.y - corner.y) || narrow();
    this.frame.dataset.layout = count === 1 ? "single" : stacked ? "stacked" : "beside";
    if (this.layout === (this.layout = `${this.frame.dataset.layout} ${innerWidth}`)) return;
    for (const { map } of this.views) map.invalidateSize({ animate: false });
    this.map.fitBounds(this.bounds, { padding: [narrow() ? 28 : 50, 22], animate: false });
    this.openingZoom = this.map.getZoom();
  }

  show(shown) {
    this.shown = shown;
    const { reach, routes, panels } = shown;
    this.arrange(panels.length);
    const pools = new Map(routes.map(({ index }) => [index, []]));
    const others = [];
    for (const point of this.points) ((point.distance <= reach && pools.get(point.route)) || others).push(point);
    const richest = Math.max(...panels[0].strokes.map(({ pois }) => pois));
    const points = routes.map(({ index, lines }, j) => {
      if (index !== null && this.points.length) return pools.get(index);
      const most = this.points.length ? Math.max(...[...pools.values()].map(({ length }) => length)) : INVENTED.most;
      const count = Math.round((Math.min(most, richest) * panels[0].strokes[j].pois) / richest);
      return invented(lines, count, INVENTED.spread * Math.min(1.6, 8 / routes.length));
    });
    const groups = panels.map(({ strokes }) =>
      strokes.map(({ gathered, worth }, j) => ({ points: points[j], found: Math.round(points[j].length * gathered), worth })));
    const mostFound = Math.max(1, ...groups.map((panel) => panel.reduce((sum, { found }) => sum + found, 0)));
    const signs = this.placeSigns(routes, panels);
    panels.forEach((panel, at) => {
      const view = this.views[at];
      view.title.innerHTML = panel.title;
      view.finds.show({ groups: groups[at], others, hidden: panel.hidden, mostFound, openingZoom: this.openingZoom });
      this.drawRoutes(view.routes.clearLayers(), routes, panel.strokes, signs);
    });
  }

  // The busiest routes choose first. One with no free post keeps only its tooltip.
  placeSigns(routes, panels) {
    const size = narrow() ? 10 : 13; // px, as in city_map.css
    ruler.font = `700 ${size}px sans-serif`;
    const most = (measure) => routes.map((_, j) => Math.max(...panels.map(({ strokes }) => measure(strokes[j]))));
    const [flows, widths] = [most(({ flow }) => flow), most(({ label }) => ruler.measureText(label).width + 2 * size)];
    const [taken, signs] = [[], []];
    for (const j of [...routes.keys()].sort((a, b) => flows[b] - flows[a]).slice(0, NAMED_ROUTES)) {
      const half = L.point(widths[j] / 2, 0.64 * size);
      const around = (post) => L.bounds(...[-1, 1].map((side) => this.map.project(post, this.openingZoom).add(half.multiplyBy(side))));
      signs[j] = routes[j].posts.find((post) => !taken.some((box) => box.overlaps(around(post))));
      if (signs[j]) taken.push(around(signs[j]));
    }
    return signs;
  }

  drawRoutes(group, routes, strokes, signs) {
    // The widest go underneath, so that thin routes on the same street stay visible.
    const order = strokes.map((_, j) => j).sort((a, b) => strokes[b].flow - strokes[a].flow);
    const scale = narrow() ? 0.6 : 1;
    order.forEach((j) => {
      const [{ lines, index }, { colour, flow, label, tooltip }] = [routes[j], strokes[j]];
      const weight = scale * (2.5 + 7 * Math.sqrt(flow));
      const dashArray = index === null ? `6 ${6 + weight}` : null;
      L.polyline(lines, { color: "#222", weight: weight + 1.5, opacity: flow ? 0.8 : 0.35, dashArray, interactive: false }).addTo(group);
      L.polyline(lines, { color: colour, weight, dashArray, className: "route" }).bindTooltip(tooltip, { sticky: true }).addTo(group);
      if (signs[j]) sign(signs[j], `<i style="background:${colour}"></i>${label}`, flow < 0.005 ? "empty" : "").addTo(group);
    });
    strokes.forEach(({ flow }, j) => {
      const cars = Math.round(CARS * flow);
      if (!cars) return;
      // Each car is a dash of no length, and the style sheet slides the dashes along.
      for (const [color, weight] of [["#222", 7], ["#fff", 4.5]]) {
        const line = L.polyline(routes[j].lines, { color, weight: scale * weight, dashArray: `0 ${1000 / cars}`, className: "cars", noClip: true, interactive: false }).addTo(group);
        line.getElement().setAttribute("pathLength", 1000);
      }
    });
  }
}
