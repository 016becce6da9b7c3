// Saves the map as a PNG. A browser cannot photograph its own page, so this paints what each
// element shows, where it stands: tiles, routes, PoIs, and then the signs, titles and key.
const IMAGE_SHARPNESS = 2; // pixels of the image for each pixel of the page
const TILE_OPACITY = 0.4; // as in map/layers.py

function clipTo(pen, element) {
  const { x, y, width, height } = element.getBoundingClientRect();
  pen.beginPath();
  pen.rect(x, y, width, height);
  pen.clip();
}

function paintPicture(pen, picture) {
  const { x, y, width, height } = picture.getBoundingClientRect();
  if (width > 0 && height > 0) pen.drawImage(picture, x, y, width, height);
}

function fillAll(pen, colour, operation) {
  pen.globalCompositeOperation = operation;
  pen.fillStyle = colour;
  pen.fillRect(0, 0, innerWidth, innerHeight);
}

// The tiles are made grey, and in the dark inverted, by blending: Safari's canvas has no filters.
function paintTiles(pen, mapElement, theme) {
  const tiles = mapElement.querySelectorAll(".leaflet-tile-loaded");
  if (tiles.length === 0) return;
  pen.save();
  fillAll(pen, "#fff", "source-over");
  for (const tile of tiles) paintPicture(pen, tile);
  fillAll(pen, "#888", "saturation");
  if (theme.isDark) fillAll(pen, "#fff", "difference");
  pen.globalAlpha = 1 - TILE_OPACITY;
  fillAll(pen, theme.ground, "source-over");
  pen.restore();
}

function paintSvgPath(pen, path) {
  const attribute = (name) => path.getAttribute(name);
  const shape = new Path2D(attribute("d"));
  const { x, y } = path.ownerSVGElement.getBoundingClientRect();
  const viewBox = path.ownerSVGElement.viewBox.baseVal;
  pen.save();
  pen.translate(x - viewBox.x, y - viewBox.y);
  if (attribute("fill") !== "none") {
    pen.fillStyle = attribute("fill");
    pen.fill(shape);
  }
  if (attribute("stroke-dasharray")) {
    const unit = attribute("pathLength") ? path.getTotalLength() / attribute("pathLength") : 1;
    pen.setLineDash(attribute("stroke-dasharray").split(" ").map((length) => unit * length));
  }
  pen.globalAlpha = attribute("stroke-opacity");
  pen.strokeStyle = attribute("stroke");
  pen.lineWidth = attribute("stroke-width");
  pen.lineCap = attribute("stroke-linecap");
  pen.lineJoin = "round";
  pen.stroke(shape);
  pen.restore();
}

// Word by word, so that lines break where they do on the page.
function paintText(pen, node) {
  const style = getComputedStyle(node.parentElement);
  pen.font = `${style.fontWeight} ${style.fontSize} ${style.fontFamily}`;
  pen.fillStyle = style.color;
  pen.textBaseline = "middle";
  const range = document.createRange();
  for (const word of node.data.matchAll(/\S+/g)) {
    range.setStart(node, word.index);
    range.setEnd(node, word.index + word[0].length);
    const { x, y, height } = range.getBoundingClientRect();
    pen.fillText(word[0], x, y + 0.54 * height);
  }
}

// An element's background and border, and then all that it holds.
function paintBox(pen, element) {
  const { x, y, width, height } = element.getBoundingClientRect();
  if (width === 0) return;
  const style = getComputedStyle(element);
  const borderWidth = parseFloat(style.borderLeftWidth);
  pen.save();
  pen.beginPath();
  if (style.borderTopLeftRadius === "50%") pen.arc(x + width / 2, y + height / 2, (width - borderWidth) / 2, 0, 2 * Math.PI);
  else pen.rect(x, y, width, height);
  pen.fillStyle = style.backgroundColor;
  pen.fill();
  if (borderWidth > 0) {
    pen.strokeStyle = style.borderLeftColor;
    pen.lineWidth = borderWidth;
    pen.stroke();
  }
  if (style.overflowX !== "visible") clipTo(pen, element);
  for (const child of element.childNodes) {
    if (child.nodeType === Node.TEXT_NODE) paintText(pen, child);
    else paintBox(pen, child);
  }
  pen.restore();
}

function paintMap(pen, mapElement, theme) {
  pen.save();
  clipTo(pen, mapElement);
  paintTiles(pen, mapElement, theme);
  const all = (selector) => mapElement.querySelectorAll(selector);
  for (const route of all(".leaflet-overlay-pane path")) paintSvgPath(pen, route);
  for (const pois of all("canvas")) paintPicture(pen, pois);
  for (const cars of all(".cars")) paintSvgPath(pen, cars);
  for (const end of all(".leaflet-marker-pane path")) paintSvgPath(pen, end);
  for (const box of all(".sign, .title, .leaflet-control-attribution")) paintBox(pen, box);
  pen.restore();
}

function saveImage(mapElements, theme) {
  const canvas = document.createElement("canvas");
  canvas.width = IMAGE_SHARPNESS * innerWidth;
  canvas.height = IMAGE_SHARPNESS * innerHeight;
  const pen = canvas.getContext("2d");
  pen.scale(IMAGE_SHARPNESS, IMAGE_SHARPNESS);
  fillAll(pen, theme.ground, "source-over");
  for (const mapElement of mapElements) paintMap(pen, mapElement, theme);
  for (const part of document.querySelectorAll(".paths, .symbols")) paintBox(pen, part);
  if (document.querySelector("[aria-pressed=true]")) paintBox(pen, document.querySelector(".detail"));

  canvas.toBlob((image) => {
    const link = document.createElement("a");
    link.download = "map.png";
    link.href = URL.createObjectURL(image);
    link.click();
    setTimeout(() => URL.revokeObjectURL(link.href), 60000);
  });
}
