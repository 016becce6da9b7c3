// The whole of the map's frame: folium's map, a twin that pans and zooms with it when two flows are
// compared, and the key. map/layers.py sends the city once, and then calls `show` for each scenario.
/* global L, MapKey, MapView, IMAGE_SHARPNESS, addElement, dotsFor, saveImage, unpackPlaces */
const LIGHT = { isDark: false, ground: "#f7f7f4", ink: "#1a1a1a" };
const DARK = { isDark: true, ground: "#1c1c1b", ink: "#f2f2f2" };
// Brightness runs from 0 to 255. A small dot beyond these limits is lost against the ground.
const MAX_BRIGHTNESS_ON_LIGHT = 150;
const MIN_BRIGHTNESS_ON_DARK = 135;
const NARROW = 600; // px
const MIN_MAP_HEIGHT = 18.5; // rem
const MIN_SMALL_MAP_HEIGHT = 14.5; // rem, on a phone or for each of two stacked maps
const WIDE_CITY = 1.5; // its width over its height

const brightness = ([red, green, blue]) => 0.3 * red + 0.59 * green + 0.11 * blue;

// A path's "#RRGGBB" colour, darkened or lightened just enough to be seen in this theme.
function visibleColour(colour, theme) {
  let channels = [1, 3, 5].map((at) => parseInt(colour.slice(at, at + 2), 16));
  const own = brightness(channels);
  if (theme.isDark && own < MIN_BRIGHTNESS_ON_DARK) {
    channels = channels.map((channel) => (channel * MIN_BRIGHTNESS_ON_DARK) / own);
  } else if (!theme.isDark && own > MAX_BRIGHTNESS_ON_LIGHT) {
    // Taking away grey keeps the colour vivid, where scaling it would make it muddy.
    channels = channels.map((channel) => channel - (own - MAX_BRIGHTNESS_ON_LIGHT));
  }
  return `rgb(${channels.map(Math.round).join(", ")})`;
}

class CityMap {
  constructor(map, { bounds, ends, style }, packedPlaces) {
    addElement(document.head, "style", "", style);
    this.map = map;
    this.cityBounds = bounds;
    this.endPositions = ends.map(([position]) => L.latLng(position));
    this.places = unpackPlaces(packedPlaces);
    this.chosenName = null;
    this.frame = map.getContainer().parentNode;
    this.frame.classList.add("maps");

    const twin = this.addTwin();
    const choose = (path) => this.choose(path);
    for (const each of [map, twin]) {
      each.options.zoomSnap = 0.05; // fine enough for the city to fill the frame
      each.setView(L.latLngBounds(bounds).getCenter(), 10, { animate: false });
    }
    this.views = [new MapView(map, ends, choose), new MapView(twin, ends, choose)];
    this.key = new MapKey(this.frame, choose);
    this.moveTogether(map, twin);
    this.moveTogether(twin, map);
    this.addControls();
    this.reportMissingTiles();

    this.followPage();
    // Streamlit sends the frame a message when the theme changes.
    addEventListener("message", () => requestAnimationFrame(() => this.followPage()));
    // Some browsers give the frame its height only after the first drawing.
    new ResizeObserver(() => this.onResize()).observe(map.getContainer());
  }

  addTwin() {
    const options = { zoomControl: false, attributionControl: false, scrollWheelZoom: false, trackResize: false };
    const twin = L.map(addElement(this.frame, "div", "twin"), options);
    this.map.eachLayer((layer) => {
      if (layer instanceof L.TileLayer) this.twinTiles = L.tileLayer(layer._url, layer.options);
    });
    return twin;
  }

  moveTogether(leader, follower) {
    leader.on("moveend", () => {
      if (this.isMoving) return;
      this.isMoving = true;
      follower.setView(leader.getCenter(), leader.getZoom(), { animate: false });
      this.isMoving = false;
      this.visitorHasMoved = true;
    });
  }

  addControls() {
    this.map.zoomControl.setPosition("topright");
    const button = addElement(this.map.getContainer(), "button", "save", "Save image");
    L.DomEvent.disableClickPropagation(button);
    button.addEventListener("click", () => this.save());
  }

  reportMissingTiles() {
    const notice = addElement(this.map.getContainer(), "div", "no-tiles", "The street map could not be loaded.");
    notice.hidden = true;
    this.map.eachLayer((layer) => {
      if (!(layer instanceof L.TileLayer)) return;
      // Leaflet says "load" when it has tried every tile in view, even if they all failed.
      layer.on("load", () => {
        notice.hidden = Boolean(layer.getContainer().querySelector(".leaflet-tile-loaded"));
        const credits = this.map.attributionControl.getContainer().offsetHeight;
        notice.style.setProperty("--credits-height", `${credits}px`);
      });
    });
  }

  // The frame inherits nothing, so it copies the theme and the size of text from the page around it.
  followPage() {
    const pageText = parent.getComputedStyle(frameElement).color.match(/[\d.]+/g);
    const theme = brightness(pageText) > 128 ? DARK : LIGHT;
    const fontSize = parseFloat(parent.getComputedStyle(parent.document.documentElement).fontSize);
    if (theme === this.theme && fontSize === this.fontSize) return;
    this.theme = theme;
    this.fontSize = fontSize;
    const root = document.documentElement;
    root.classList.toggle("dark", theme.isDark);
    root.style.setProperty("--ground", theme.ground);
    root.style.setProperty("--ink", theme.ink);
    root.style.fontSize = `${fontSize}px`;
    if (this.shown) this.show(this.shown);
  }

  onResize() {
    this.followPage();
    if (this.shown && this.mapSize() !== this.fitted?.size) this.show(this.shown);
  }

  mapSize() {
    const { clientWidth, clientHeight } = this.map.getContainer();
    return `${clientWidth} × ${clientHeight}`;
  }

  // Choosing the chosen path again shows them all.
  choose(path) {
    const { name } = this.shown.routes[path];
    this.chosenName = name === this.chosenName ? null : name;
    this.show(this.shown);
  }

  // `shown` has the `routes`, one or two `panels`, the `reach`, and `notes` for the key.
  show(shown) {
    this.shown = shown;
    const { panels, notes } = shown;
    const scene = this.sceneFor(shown);
    this.arrange(scene.bounds, panels.length);
    this.key.show(scene, panels, notes);
    panels.forEach((panel, at) => this.views[at].showHeading(panel));
    this.makeRoom();
    this.fit(scene);
    panels.forEach((panel, at) => this.views[at].show(scene, panel));
  }

  // What the panels and the key have in common. `chosen` is a path's number, or null.
  sceneFor({ reach, routes, panels }) {
    const poiCounts = panels[0].strokes.map(({ pois }) => pois);
    const dotsDependOn = JSON.stringify([reach, routes.map(({ index }) => index), poiCounts]);
    if (dotsDependOn !== this.dotsDependOn) {
      this.dotsDependOn = dotsDependOn;
      this.dots = dotsFor(this.places, reach, routes, poiCounts);
    }
    const chosen = routes.findIndex(({ name }) => name === this.chosenName);
    const isNarrow = innerWidth < NARROW;
    return {
      routes,
      dots: this.dots,
      bounds: L.latLngBounds(routes.flatMap(({ lines }) => lines.flat())).extend(this.cityBounds),
      colours: routes.map(({ colour }) => visibleColour(colour, this.theme)),
      chosen: chosen === -1 ? null : chosen,
      theme: this.theme,
      lineScale: (isNarrow ? 0.6 : 1) * (this.fontSize / 16),
      signSize: (isNarrow ? 0.625 : 0.8125) * this.fontSize, // as in city_map.css
    };
  }

  // Tells city_map.css where the twin and the key go, so that the city is drawn as large as can be.
  arrange(bounds, panelCount) {
    const size = this.map.project(bounds.getSouthEast(), 0).subtract(this.map.project(bounds.getNorthWest(), 0));
    const isWide = size.x > WIDE_CITY * size.y;
    const isNarrow = innerWidth < NARROW;
    const isSingle = panelCount === 1;
    let layout = isWide || isNarrow ? "stacked" : "beside";
    if (isSingle) layout = "single";
    const keyIsBelow = isNarrow || layout === "beside" || (isSingle && isWide);
    this.frame.dataset.layout = layout;
    this.frame.dataset.key = keyIsBelow ? "below" : "beside";

    // A twin that is out of sight should ask OpenStreetMap for nothing.
    if (isSingle) this.twinTiles?.remove();
    else this.twinTiles?.addTo(this.views[1].map);
  }

  // A long key, or two maps on a phone, would leave the maps too little of the frame's usual height.
  makeRoom() {
    const { layout, key } = this.frame.dataset;
    let mapsHeight = innerWidth < NARROW ? MIN_SMALL_MAP_HEIGHT : MIN_MAP_HEIGHT;
    if (layout === "stacked") mapsHeight = 2 * MIN_SMALL_MAP_HEIGHT;
    const keyHeight = key === "below" ? this.key.element.offsetHeight : 0;
    frameElement.style.minHeight = `${mapsHeight * this.fontSize + keyHeight}px`;
  }

  // Fits the city to any new size or routes, unless the visitor has zoomed or panned in this layout.
  fit({ bounds, signSize }) {
    const wanted = { size: this.mapSize(), layout: this.frame.dataset.layout, box: bounds.toBBoxString() };
    if (JSON.stringify(wanted) === JSON.stringify(this.fitted)) return;
    const keepsView = this.visitorHasMoved && wanted.layout === this.fitted?.layout;
    this.fitted = wanted;
    this.isMoving = true;
    for (const view of this.views) view.map.invalidateSize({ animate: false });
    const { x: width, y: height } = this.map.getSize();
    if (!keepsView && width > 0 && height > 0) {
      this.map.fitBounds(bounds, { ...this.margins(bounds, signSize), animate: false });
    }
    this.views[1].map.setView(this.map.getCenter(), this.map.getZoom(), { animate: false });
    this.isMoving = false;
    this.visitorHasMoved = keepsView;
  }

  // Room around the routes for the PoIs and names beside them, the heading and the credits.
  margins(bounds, signSize) {
    const { x: width, y: height } = this.map.getSize();
    const side = Math.max(0.04 * width, 3 * signSize);
    const scatter = 0.06 * height;
    const top = scatter + this.views[0].heading.offsetHeight;
    const credits = this.map.attributionControl.getContainer().offsetHeight;
    const hasLowEnd = this.endPositions.some(({ lat }) => lat < bounds.pad(-0.1).getSouth());
    // On a phone, the notice of missing tiles takes a line above the credits.
    const notice = innerWidth < NARROW ? 1.5 * signSize : 0;
    const bottom = Math.max(scatter, hasLowEnd ? credits + notice + 2 * signSize : credits);
    return { paddingTopLeft: [side, top], paddingBottomRight: [side, bottom] };
  }

  save() {
    const views = this.views.slice(0, this.shown.panels.length);
    for (const view of views) view.poiLayer.draw(IMAGE_SHARPNESS);
    saveImage(views.map((view) => view.map.getContainer()), this.theme);
    for (const view of views) view.poiLayer.draw();
  }
}
