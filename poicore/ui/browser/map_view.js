// One Leaflet map that shows one panel: its title, PoIs, routes, cars and the routes' names.
/* global L, PoiLayer */
const CARS = 48; // on all the routes together
const ROUTE_LENGTH = 1000; // the unit of a route's dashes, which city_map.css slides along it
const CAR_LENGTH = 0.01;
const MAX_SIGNS = 12;
const MAX_SIGN_LENGTH = 24; // characters of a name
const KEPT_ENDING = 8; // of those characters
const OPACITY_OF_OTHER_ROUTES = 0.2;

// Names are users' text, so all text is set as text and never as HTML.
function addElement(parent, tag, className, text = "") {
  const element = L.DomUtil.create(tag, className, parent);
  element.textContent = text;
  return element;
}

// The cut is in the middle, because long names often differ only at the end, as in "… (2)".
function shorten(name) {
  const characters = [...name];
  if (characters.length <= MAX_SIGN_LENGTH) return name;
  const start = characters.slice(0, MAX_SIGN_LENGTH - KEPT_ENDING - 1).join("");
  return `${start}…${characters.slice(-KEPT_ENDING).join("")}`;
}

// A marker and not a tooltip, since each tooltip would lay the page out to measure itself.
function signMarker(position, sign) {
  const icon = L.divIcon({ html: sign, className: "post", iconSize: null });
  return L.marker(position, { icon, interactive: false, keyboard: false });
}

class MapView {
  // `choose` is called with the number of a path whose route is clicked.
  constructor(map, ends, choose) {
    this.map = map;
    this.choose = choose;
    this.poiLayer = new PoiLayer().addTo(map);
    map.createPane("cars");
    this.routeLayer = L.layerGroup().addTo(map);
    this.signLayer = L.layerGroup().addTo(map);
    this.ruler = document.createElement("canvas").getContext("2d");
    this.heading = addElement(map.getContainer(), "div", "title");
    this.title = addElement(this.heading, "b", "");
    this.score = addElement(this.heading, "span", "");
    for (const [position, name] of ends) {
      const style = { radius: 6, color: "#222", fillColor: "#fff", fillOpacity: 1, pane: "markerPane" };
      L.circleMarker(position, { ...style, interactive: false }).addTo(map);
      signMarker(position, addElement(null, "div", "sign end", name)).addTo(map);
    }
    map.on("zoomend", () => this.drawSigns());
  }

  showHeading({ title, score }) {
    this.title.textContent = title;
    this.score.textContent = score;
  }

  show(scene, panel) {
    this.scene = scene;
    this.panel = panel;
    this.poiLayer.show(scene, panel);
    this.routeLayer.clearLayers();
    // The widest go underneath, so that thin routes on the same street stay visible.
    const paths = this.busiestFirst().filter((path) => path !== scene.chosen);
    if (scene.chosen !== null) paths.push(scene.chosen);
    for (const path of paths) {
      this.drawRoute(path);
      this.drawCars(path);
    }
    this.drawSigns();
  }

  busiestFirst() {
    const { strokes } = this.panel;
    return [...strokes.keys()].sort((one, other) => strokes[other].flow - strokes[one].flow);
  }

  isPickedOut(path) {
    return this.scene.chosen === null || this.scene.chosen === path;
  }

  drawRoute(path) {
    const { routes, colours, theme, lineScale } = this.scene;
    const { lines, index, name } = routes[path];
    const { flow, detail, finds } = this.panel.strokes[path];
    const weight = lineScale * (1.5 + 6 * Math.sqrt(flow));
    const opacity = this.isPickedOut(path) ? 1 : OPACITY_OF_OTHER_ROUTES;
    const dashArray = index === null ? `6 ${6 + weight}` : null;
    const edge = { color: theme.ground, weight: weight + 2 * lineScale, opacity, dashArray, interactive: false };
    L.polyline(lines, edge).addTo(this.routeLayer);
    const route = L.polyline(lines, { color: colours[path], weight, opacity, dashArray, className: "route" });
    route.bindTooltip(() => addElement(null, "span", "", `${name}. ${detail} ${finds}`), { sticky: true });
    route.on("click", () => this.choose(path));
    route.addTo(this.routeLayer);
  }

  // Each car is a dash so short that its two ends make a square. It is drawn twice, for an outline.
  drawCars(path) {
    const cars = Math.round(CARS * this.panel.strokes[path].flow);
    if (cars === 0 || !this.isPickedOut(path)) return;
    const { routes, theme, lineScale } = this.scene;
    const dashArray = `${CAR_LENGTH} ${ROUTE_LENGTH / cars - CAR_LENGTH}`;
    const style = { dashArray, lineCap: "square", pane: "cars", className: "cars", noClip: true, interactive: false };
    for (const [color, weight] of [[theme.ground, 8], [theme.ink, 5.5]]) {
      const line = L.polyline(routes[path].lines, { ...style, color, weight: lineScale * weight });
      line.addTo(this.routeLayer);
      line.getElement().setAttribute("pathLength", ROUTE_LENGTH);
    }
  }

  // The busiest routes choose their posts first. One with no free post is named only in the key.
  drawSigns() {
    if (!this.scene) return;
    const { routes, colours, signSize } = this.scene;
    this.signLayer.clearLayers();
    this.ruler.font = `700 ${signSize}px sans-serif`;
    const taken = [];
    const paths = this.busiestFirst().filter((path) => this.isPickedOut(path));
    for (const path of paths.slice(0, MAX_SIGNS)) {
      const text = shorten(routes[path].name) + this.panel.strokes[path].after_name;
      const half = L.point(this.ruler.measureText(text).width / 2 + signSize, 0.7 * signSize);
      const boxAround = (post) => L.bounds(this.map.project(post).subtract(half), this.map.project(post).add(half));
      const post = routes[path].posts.find((each) => !taken.some((box) => box.overlaps(boxAround(each))));
      if (!post) continue;
      taken.push(boxAround(post));
      const sign = addElement(null, "div", "sign");
      addElement(sign, "i", "").style.background = colours[path];
      sign.append(text);
      signMarker(post, sign).addTo(this.signLayer);
    }
  }
}
