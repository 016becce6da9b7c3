// Draws each element that has `data-roads`, from the numbers that ui/pictures/roads.py put there.
// Phones run this too, so it keeps to the syntax of Safari 13. Lengths are pixels at a font size
// of 16, and the picture grows with its element's font.
(function () {
  if (window.poicoreRoads) return;
  window.poicoreRoads = true;

  const GOLD = "#f5b400";
  const GREY = "#888888";
  const CAR = "M-14 4v-5l4-1 4-5h11l4 5 5 1v5z";
  const CAR_COLOURS = { driver: "#ffffff", bot: "#777777", you: "#ffd60a" };
  const CUP = "M-7-5h11v2h2a3.5 3.5 0 0 1 0 7h-2.4a5 5 0 0 1-4.6 3h-1a5 5 0 0 1-5-5z";
  const STAR = "M0-9l2.6 5.8 6.4.6-4.8 4.2 1.4 6.2L0 4.6l-5.6 3.2 1.4-6.2L-9-2.6l6.4-.6z";
  const BAG = "M-7-3h3v-1a4 4 0 0 1 8 0v1h3l1 11h-16z";
  const EYE = "M-8 0Q0-9 8 0Q0 9-8 0zM-2 0a2 2 0 1 0 4 0a2 2 0 1 0-4 0";
  const CAMERA = "M2 6h4l2-3h6l2 3h4v12H2zM7.5 11.5a3.5 3.5 0 1 0 7 0a3.5 3.5 0 1 0-7 0";
  const SAVED_FONT = "Arial, Helvetica, sans-serif"; // an image cannot use the page's own font
  const BOLD = { "font-weight": 600 };
  const ruler = document.createElement("canvas").getContext("2d");
  let font = SAVED_FONT; // of the picture that is being drawn

  // ---- Shapes ----

  // A picture is first described as a tree of plain shapes, and `render` turns that into SVG.
  function add(parent, tag, attributes, text = "") {
    const shape = { tag, attributes, text, children: [] };
    if (parent) parent.children.push(shape);
    return shape;
  }

  // Given the node of an earlier picture, it changes only what differs, which keeps a drag quick.
  function render(shape, earlier) {
    const isReusable = earlier && earlier.tagName === shape.tag;
    const node = isReusable ? earlier : document.createElementNS("http://www.w3.org/2000/svg", shape.tag);
    const before = node.shape || { attributes: {}, text: "" };
    for (const name in before.attributes) {
      if (!(name in shape.attributes)) node.removeAttribute(name);
    }
    for (const name in shape.attributes) {
      if (shape.attributes[name] !== before.attributes[name]) node.setAttribute(name, shape.attributes[name]);
    }
    if (shape.text !== before.text) node.textContent = shape.text;

    const children = Array.from(node.children);
    children.slice(shape.children.length).forEach((child) => child.remove());
    shape.children.forEach((childShape, at) => {
      const child = render(childShape, children[at]);
      if (!children[at]) node.appendChild(child);
      else if (child !== children[at]) children[at].replaceWith(child);
    });
    node.shape = shape;
    return node;
  }

  function write(parent, x, y, text, size, attributes) {
    return add(parent, "text", { x, y, "font-size": size, ...attributes }, text);
  }

  // Bold, so that the result is enough for either weight.
  function widthOf(text, size) {
    const wanted = `600 ${size}px ${font}`;
    if (ruler.lastFont !== wanted) ruler.font = ruler.lastFont = wanted;
    return ruler.measureText(text).width;
  }

  function shortened(text, size, width) {
    const letters = Array.from(text);
    if (widthOf(text, size) <= width) return text;
    while (letters.length > 1 && widthOf(`${letters.join("")}…`, size) > width) letters.pop();
    return `${letters.join("")}…`;
  }

  function wrapped(text, size, width) {
    const lines = [];
    for (const word of text.split(" ").filter(Boolean)) {
      const longer = `${lines[lines.length - 1]} ${word}`;
      if (lines.length > 0 && widthOf(longer, size) <= width) lines[lines.length - 1] = longer;
      else lines.push(word);
    }
    return lines;
  }

  // Writes from `top` down, and returns the y below the last line.
  function paragraph(parent, x, top, text, size, width, attributes) {
    let y = top;
    for (const line of wrapped(text, size, width)) {
      write(parent, x, y + size, line, size, attributes);
      y += 1.25 * size;
    }
    return y;
  }

  function bar(parent, x, y, width, height, fill, opacity = 1) {
    return add(parent, "rect", { x, y: y - height / 2, width, height, rx: 3, fill, opacity });
  }

  function icon(parent, x, y, d, scale, attributes) {
    const transform = `translate(${x} ${y}) scale(${scale})`;
    return add(parent, "path", { d, transform, ...attributes });
  }

  function poi(parent, x, y, shape, isFound) {
    const style = isFound ? { fill: GOLD, stroke: "#7a5200" } : { fill: "none", stroke: GREY };
    icon(parent, x, y, shape, 1, style);
  }

  function car(parent, x, y, scale, occupant) {
    const wheels = "M-9 5a2 2 0 1 0 4 0a2 2 0 1 0-4 0M6 5a2 2 0 1 0 4 0a2 2 0 1 0-4 0";
    const style = { fill: CAR_COLOURS[occupant], stroke: "#222222", "stroke-width": 1.4 };
    icon(parent, x, y, CAR + wheels, scale, style);
  }

  function occupantOf(column, j, index) {
    if (column.you === j && index === 0) return "you";
    const bots = column.bots ? column.bots[j] : 0;
    return bots > 0 && index >= column.cars[j] - bots ? "bot" : "driver";
  }

  function coin(parent, x, y, fill = GOLD) {
    return add(parent, "circle", { cx: x, cy: y, r: 5, fill, stroke: "#7a5200" });
  }

  // All the PoIs found, as a bar: gold for the share that is seen, and hatched for the rest.
  function gauge(parent, x, y, width, share) {
    const seen = width * share;
    const strokes = [];
    for (let at = seen; at + 4 <= width; at += 4) strokes.push(`M${x + at} ${y + 5}l4-10`);
    add(parent, "path", { d: strokes.join(""), stroke: GREY });
    bar(parent, x, y, seen, 10, GOLD);
    bar(parent, x, y, width, 10, "none").attributes.stroke = GREY;
  }

  // Sends a shape along a course. It starts by the clock, so that a redraw does not make it jump.
  function travel(shape, course, seconds, headStart) {
    const begin = -((performance.now() / 1000 + headStart * seconds) % seconds);
    const timing = { dur: `${seconds}s`, begin: `${begin}s`, repeatCount: "indefinite" };
    add(shape, "animateMotion", { path: course, ...timing });
  }

  function pathGroup(parent, column, j) {
    const isFaded = column.faded && column.faded.includes(j);
    return add(parent, "g", isFaded ? { opacity: 0.5 } : {});
  }

  // ---- Two curved roads ----

  const ROAD_WIDTH = 24;

  function curvedLabel(svg, picture, j, top, width) {
    const middle = { "text-anchor": "middle" };
    const facts = `: ${picture.facts[j]}`;
    const name = shortened(picture.names[j], 16, width - widthOf(facts, 16));
    const heading = write(svg, width / 2, top + 16, "", 16, middle);
    add(heading, "tspan", BOLD, name);
    add(heading, "tspan", {}, facts);
    return paragraph(svg, width / 2, top + 20, picture.columns[0].finds[j], 15, width, middle);
  }

  function poiRow(parent, picture, j, y, left, right) {
    const found = picture.columns[0].found || [0, 0];
    const room = Math.floor((right - left) / 20);
    const poisPerIcon = Math.max(...picture.pois) / room;
    const count = Math.max(Math.round(picture.pois[j] / poisPerIcon), 1);
    const lit = Math.round(found[j] / poisPerIcon);
    const start = (left + right - 20 * (count - 1)) / 2;
    for (let at = 0; at < count; at++) {
      poi(parent, start + 20 * at, y, [CUP, STAR, BAG][at % 3], at < lit);
    }
  }

  function curvedCars(parent, column, j, y, left, right, isMoving) {
    const count = column.cars[j];
    const rows = 20 * count > right - left ? 2 : 1; // a crowd drives two abreast
    const scale = Math.min(rows === 1 ? 1 : 0.75, (rows * (right - left)) / count / 30);
    for (let index = 0; index < count; index++) {
      const occupant = occupantOf(column, j, index);
      const place = (index + 0.5) / count;
      const lane = rows === 1 ? y : y - 5 + 11 * (index % 2);
      if (isMoving && column.moving) {
        const holder = add(parent, "g", {});
        car(holder, 0, 0, scale, occupant);
        travel(holder, `M${left} ${lane}H${right}`, 16, place);
      } else {
        car(parent, left + place * (right - left), lane, scale, occupant);
      }
    }
  }

  // What a road's drivers see and pay, written between the roads. Returns the y below it.
  function curvedTerms(parent, column, j, top, left, right) {
    let y = top;
    const middle = (left + right) / 2;
    const style = { "text-anchor": "middle", ...BOLD };
    if (column.seen && j === 1) y = curvedGauge(parent, column.seen[j], middle, y, true);
    y = paragraph(parent, middle, y, column.notes[j], 15, right - left, style);
    if (column.seen && j === 0) y = curvedGauge(parent, column.seen[j], middle, y, false);
    return y;
  }

  function curvedGauge(parent, share, middle, top, hasGapAbove) {
    const y = top + (hasGapAbove ? 12 : 9);
    icon(parent, middle - 76, y, EYE, 1, { fill: "none", stroke: "currentColor" });
    gauge(parent, middle - 62, y, 140, share);
    return y + 7;
  }

  // Coins cross from the road that pays to the road that is paid.
  function curvedMoney(svg, column, x, roadYs, isMoving) {
    const down = column.pays[0];
    const from = roadYs[down > 0 ? 0 : 1] + 18 * down;
    const to = roadYs[down > 0 ? 1 : 0] - 15 * down;
    const arrow = `M${x} ${from}V${to}m-6 ${-8 * down}l6 ${8 * down}l6 ${-8 * down}`;
    add(svg, "path", { d: arrow, fill: "none", stroke: "currentColor", "stroke-width": 2 });
    for (const place of [0.1, 0.43, 0.76]) {
      const end = to - 12 * down;
      if (isMoving) travel(coin(svg, 0, 0), `M${x} ${from}V${end}`, 3, place);
      else coin(svg, x, from + place * (end - from));
    }
  }

  function drawCurved(svg, picture, width, isMoving) {
    const column = picture.columns[0];
    const bend = Math.min(0.17 * width, 130);
    const left = bend;
    const right = width - bend;
    const roads = add(svg, "g", {}); // first, so that it lies under the rest
    const groups = [0, 1].map((j) => pathGroup(svg, column, j));

    let y = column.title ? columnHeading(svg, column, 0, 0, width) + 4 : 0;
    y = curvedLabel(groups[0], picture, 0, y, width);
    poiRow(groups[0], picture, 0, y + 13, left, right);
    const upper = y + 37;
    y = curvedTerms(groups[0], column, 0, upper + 15, left + 12, right - 12);
    y = curvedTerms(groups[1], column, 1, y + 4, left + 12, right - 12);
    const lower = Math.max(y + 18, upper + 76);
    poiRow(groups[1], picture, 1, lower + 26, left, right);

    const junction = (upper + lower) / 2;
    [upper, lower].forEach((roadY, j) => {
      const out = `M22 ${junction}C${0.6 * bend} ${junction} ${0.3 * bend} ${roadY} ${left} ${roadY}`;
      const back = `C${width - 0.3 * bend} ${roadY} ${width - 0.6 * bend} ${junction} ${width - 22} ${junction}`;
      const stroke = { stroke: picture.colours[j], "stroke-width": ROAD_WIDTH, fill: "none" };
      add(pathGroup(roads, column, j), "path", { d: `${out}H${right}${back}`, ...stroke });
      curvedCars(groups[j], column, j, roadY, left, right, isMoving);
    });
    const home = `M2 ${junction + 16}v-24l17-15 17 15v24z`;
    const work = `M${width - 34} ${junction + 16}v-42h32v42z`;
    add(svg, "path", { d: home + work, fill: "#e4e4e4", stroke: "#333333", "stroke-width": 2 });
    if (picture.key.coin) curvedMoney(svg, column, left + 4, [upper, lower], isMoving);
    return curvedLabel(groups[1], picture, 1, lower + 36, width);
  }

  // ---- Lanes: a row for each path, and a column for each flow ----

  const ROW = 22;
  const TIGHT_ROW = 18; // for many paths
  const GAP = 11; // between columns
  const MIN_ROAD = 66;
  const CAR_LENGTH = 17;
  const FIELD_WIDTHS = { found: 40, seen: 56, money: 76 };

  function fieldsOf(column) {
    const wanted = column.notes ? ["found"] : Object.keys(FIELD_WIDTHS);
    return wanted.filter((field) => column.texts[field]);
  }

  function widthWithoutRoad(column) {
    const fields = column.found ? fieldsOf(column) : ["found"];
    return fields.reduce((sum, field) => sum + FIELD_WIDTHS[field], GAP);
  }

  function leastWidthOf(columns) {
    return columns.reduce((sum, column) => sum + widthWithoutRoad(column) + MIN_ROAD, 0);
  }

  function nameWidth(picture) {
    return Math.min(Math.max(...picture.names.map((name) => widthOf(name, 14))), 170) + 1;
  }

  // All of a path's label but its name: the colour, the cost and the weight.
  function factsWidth(picture) {
    return 66 + Math.max(...picture.costs.map((cost) => widthOf(cost, 13.5)), 24);
  }

  // Columns that do not fit side by side go on in another band below. Bands are equally full.
  function bandsOf(columns, room) {
    const fits = (band) => leastWidthOf(band) <= room;
    for (let count = 1; ; count++) {
      const size = Math.ceil(columns.length / count);
      const bands = [];
      for (let at = 0; at < columns.length; at += size) bands.push(columns.slice(at, at + size));
      if (size === 1 || bands.every(fits)) return bands;
    }
  }

  function columnHeading(svg, column, x, top, width) {
    const subtitle = column.subtitle ? `: ${column.subtitle}` : "";
    const fits = widthOf(column.title + subtitle, 14) <= width;
    const heading = write(svg, x, top + 15, "", 14, {});
    add(heading, "tspan", { "font-size": 16, ...BOLD }, column.title);
    let y = top + 19;
    if (fits) add(heading, "tspan", {}, subtitle);
    else y = paragraph(svg, x, y - 2, column.subtitle, 13, width, {}) + 2;
    bar(svg, x, y + 2, width, 3, column.colour || GREY);
    return y + 4;
  }

  function inkOn(colour) {
    const [red, green, blue] = [1, 3, 5].map((at) => parseInt(colour.slice(at, at + 2), 16));
    return 0.299 * red + 0.587 * green + 0.114 * blue < 128 ? "#ffffff" : "#111111";
  }

  // A pale road, filled as far as its share of the drivers, with their cars and that share.
  function lane(parent, picture, column, j, x, y, length) {
    const colour = picture.colours[j];
    const used = column.flow[j] > 0 ? Math.max(length * column.flow[j], 2) : 0;
    bar(parent, x, y, length, 17, colour, 0.2);
    bar(parent, x, y, used, 17, colour);
    if (column.marks) bar(parent, x + length * column.marks[j] - 1, y, 2.5, 22, "currentColor");
    if (!column.texts.drivers) return;

    const text = column.texts.drivers[j];
    const textWidth = widthOf(text, 13.5) + 5;
    const isTextInside = used + textWidth > length;
    const room = isTextInside ? used - textWidth : used;
    const fitting = Math.max(Math.floor(room / CAR_LENGTH), column.flow[j] >= 0.05 ? 1 : 0);
    const wanted = column.cars ? column.cars[j] : fitting;
    const count = isTextInside && room < CAR_LENGTH ? 0 : wanted;
    const spacing = Math.min(CAR_LENGTH, Math.max(room - CAR_LENGTH, 0) / Math.max(count - 1, 1));
    const cars = add(parent, "g", {});
    for (let index = count - 1; index >= 0; index--) {
      car(cars, x + 9 + spacing * index, y, 0.56, occupantOf(column, j, index));
    }
    const style = column.flow[j] > 0 ? BOLD : {};
    if (isTextInside) write(parent, x + room + 2, y + 4.5, text, 13.5, { ...style, fill: inkOn(colour) });
    else write(parent, x + Math.max(used, count > 0 ? CAR_LENGTH : 0) + 3, y + 4.5, text, 13.5, style);
  }

  // One field of one path: its text, and a small drawing of the same number.
  function cell(parent, picture, column, field, j, x, y) {
    const text = column.texts[field][j];
    let room = FIELD_WIDTHS[field] - 6;
    if (field === "found") {
      const length = room * (column.found[j] / picture.mostFound);
      bar(parent, x + 6, y + 8, room, 3, GREY, 0.2);
      bar(parent, x + 6, y + 8, length, 3, GOLD);
    } else if (field === "seen") {
      gauge(parent, x + 6, y, 20, column.seen[j]);
      room -= 21;
    } else if (column.pays[j] < 0) {
      bar(parent, x + 4, y, room + 4, 17, "#009e73", 0.3);
    }
    const size = Math.min(13.5, (13.5 * room) / widthOf(text, 13.5));
    write(parent, x + FIELD_WIDTHS[field], y + 4.5, text, size, { "text-anchor": "end" });
  }

  // A word a line, ending just above the first row.
  function fieldHeading(svg, text, x, firstRow, anchor = "end") {
    const words = text.split(" ").reverse();
    words.forEach((word, at) => write(svg, x, firstRow - 14 - 12 * at, word, 12, { "text-anchor": anchor }));
  }

  function drawBand(svg, picture, band, top, labelWidth, road) {
    let rowHeight = picture.names.length > 8 ? TIGHT_ROW : ROW;
    if (band.some((column) => column.notes)) rowHeight = ROW + 18;
    let x = labelWidth;
    const lefts = [];
    let headingsEnd = top;
    for (const column of band) {
      const columnWidth = road + widthWithoutRoad(column) - GAP;
      lefts.push(x + GAP);
      if (column.title) {
        headingsEnd = Math.max(headingsEnd, columnHeading(svg, column, x + GAP, top, columnWidth));
      }
      x += GAP + columnWidth;
    }
    const firstRow = headingsEnd + 38;
    const rowY = (j) => firstRow + rowHeight * j;

    const costRight = labelWidth - 46;
    fieldHeading(svg, picture.words.cost, costRight, firstRow);
    fieldHeading(svg, picture.words.weight, labelWidth, firstRow);
    picture.names.forEach((name, j) => {
      const labels = pathGroup(svg, band[0], j);
      const end = { "text-anchor": "end" };
      bar(labels, 0, rowY(j), 6, 16, picture.colours[j]);
      write(labels, 11, rowY(j) + 4.5, shortened(name, 14, labelWidth - factsWidth(picture)), 14, BOLD);
      write(labels, costRight, rowY(j) + 4.5, picture.costs[j], 13.5, end);
      write(labels, labelWidth, rowY(j) + 4.5, picture.weights[j], 13.5, end);
    });

    band.forEach((column, at) => {
      const groups = picture.names.map((_, j) => pathGroup(svg, column, j));
      groups.forEach((group, j) => {
        lane(group, picture, column, j, lefts[at], rowY(j), road);
        if (column.notes) write(group, band.length > 1 ? lefts[at] : 11, rowY(j) + 23, column.notes[j], 13.5, {});
      });
      fieldHeading(svg, picture.words.drivers, lefts[at], firstRow, "start");
      let left = lefts[at] + road;
      for (const field of fieldsOf(column)) {
        const right = left + FIELD_WIDTHS[field];
        fieldHeading(svg, picture.words[field], right, firstRow);
        groups.forEach((group, j) => cell(group, picture, column, field, j, left, rowY(j)));
        left = right;
      }
    });
    return rowY(picture.names.length) - Math.min(rowHeight, ROW) / 2 + 2;
  }

  function drawLanes(svg, picture, width) {
    const widestColumn = Math.max(...picture.columns.map((column) => leastWidthOf([column])));
    const spare = width - 3 - factsWidth(picture) - widestColumn;
    const nameRoom = Math.min(nameWidth(picture), Math.max(spare, 60));
    const labelWidth = factsWidth(picture) + nameRoom;
    const counts = picture.columns.map((column) => Math.max(...(column.found || [0])));
    picture.mostFound = Math.max(...counts) || 1;

    // Every road is equally long, so that they can be compared from one band to the next.
    const bands = bandsOf(picture.columns, width - labelWidth);
    const extras = bands.map((band) => (width - 3 - labelWidth - leastWidthOf(band)) / band.length);
    const road = MIN_ROAD + Math.max(Math.min(...extras), 0);
    let y = -8;
    for (const band of bands) y = drawBand(svg, picture, band, y + 8, labelWidth, road);
    return y;
  }

  // ---- The whole picture ----

  const KEY_SYMBOLS = {
    found: (svg, x, y) => poi(svg, x + 10, y, STAR, true),
    missed: (svg, x, y) => poi(svg, x + 10, y, STAR, false),
    seen: (svg, x, y) => gauge(svg, x, y, 20, 1),
    hidden: (svg, x, y) => gauge(svg, x, y, 20, 0),
    coin: (svg, x, y) => coin(svg, x + 14, y),
    you: (svg, x, y) => car(svg, x + 10, y, 0.7, "you"),
    bot: (svg, x, y) => car(svg, x + 10, y, 0.7, "bot"),
    mark: (svg, x, y) => bar(svg, x + 12, y, 2.5, 16, "currentColor"),
  };

  function drawKey(svg, key, top, width) {
    let x = 0;
    let y = top;
    for (const name in key) {
      const entryWidth = 25 + widthOf(key[name], 13);
      if (x === 0 || x + entryWidth > width) {
        x = 0;
        y += 20;
      }
      KEY_SYMBOLS[name](svg, x, y - 5);
      write(svg, x + 25, y, key[name], 13, {});
      x += entryWidth + 10;
    }
    return y > top ? y + 5 : top;
  }

  // The same content as text, for those who cannot see the picture.
  function description(picture) {
    const words = picture.words;
    const sentences = picture.names.map(
      (name, j) => `${name}: ${words.cost} ${picture.costs[j]}, ${words.weight} ${picture.weights[j]}.`
    );
    for (const column of picture.columns) {
      if (column.title) sentences.push(`${column.title}. ${column.subtitle}`.trim());
      picture.names.forEach((name, j) => {
        const shown = column.found ? ["drivers", ...fieldsOf(column)] : [];
        const fields = shown.map((field) => `${words[field]} ${column.texts[field][j]}`);
        const finds = picture.curved ? column.finds[j] : `${fields.join(", ")}.`;
        sentences.push(`${name}: ${finds} ${column.notes ? column.notes[j] : ""}`.trim());
      });
    }
    return sentences.concat(picture.caption).join(" ").trim();
  }

  function drawPicture(picture, width, isMoving) {
    const svg = add(null, "svg", { role: "img", fill: "currentColor", "font-family": font });
    const textWidth = width - (picture.saveable ? 28 : 0);
    let y = picture.curved ? drawCurved(svg, picture, width, isMoving) : drawLanes(svg, picture, width);
    y = drawKey(svg, picture.key, y, textWidth);
    y = paragraph(svg, 0, y, picture.caption, 13, textWidth, {});
    const hasFooter = picture.caption || Object.keys(picture.key).length > 0;
    const needsRoomForButton = picture.saveable && !picture.curved && !hasFooter;
    svg.attributes.viewBox = `0 0 ${width} ${Math.ceil(y + (needsRoomForButton ? 22 : 3))}`;
    svg.attributes["aria-label"] = description(picture);
    return svg;
  }

  // A saved picture is dark on white, whatever the page's theme.
  function save(picture, width) {
    font = SAVED_FONT;
    const svg = render(drawPicture(picture, width, false));
    const height = svg.viewBox.baseVal.height;
    svg.setAttribute("width", width);
    svg.setAttribute("height", height);
    svg.setAttribute("color", "#111111");
    const image = new Image();
    image.onload = () => {
      const canvas = document.createElement("canvas");
      canvas.width = 2 * width + 40;
      canvas.height = 2 * height + 40;
      const pen = canvas.getContext("2d");
      pen.fillStyle = "#ffffff";
      pen.fillRect(0, 0, canvas.width, canvas.height);
      pen.drawImage(image, 20, 20, 2 * width, 2 * height);
      const link = document.createElement("a");
      link.download = "roads.png";
      link.href = canvas.toDataURL("image/png");
      link.click();
    };
    const source = new XMLSerializer().serializeToString(svg);
    image.src = `data:image/svg+xml,${encodeURIComponent(source)}`;
  }

  function saveButton(picture) {
    const button = document.createElement("button");
    button.type = "button";
    button.title = picture.words.save;
    button.setAttribute("aria-label", picture.words.save);
    button.style.cssText = "position:absolute;right:0;bottom:-4px;width:26px;height:26px;padding:2px;" +
      "border:0;background:none;color:inherit;opacity:0.6;cursor:pointer";
    const symbol = add(null, "svg", { viewBox: "0 0 22 22", "aria-hidden": "true" });
    add(symbol, "path", { d: CAMERA, fill: "currentColor", "fill-rule": "evenodd" });
    button.appendChild(render(symbol));
    return button;
  }

  const MIN_WIDTH = { curved: 330, lanes: 372 }; // in less room, the picture shrinks as a whole
  const MAX_SHRINKING = 1.2; // lanes shrink by up to this factor to stay side by side
  const isCalm = matchMedia("(prefers-reduced-motion: reduce)");
  const sizes = window.ResizeObserver && new ResizeObserver(() => requestAnimationFrame(drawAll));
  let watched = [];

  function measure(node) {
    const style = getComputedStyle(node);
    return { pixels: node.clientWidth, magnification: parseFloat(style.fontSize) / 16, family: style.fontFamily };
  }

  function draw(node, { pixels, magnification, family }) {
    const data = node.dataset.roads;
    const isDrawn = node.drawn && node.drawn.data === data && node.drawn.pixels === pixels;
    if (isDrawn || pixels === 0) return;
    node.drawn = { data, pixels, magnification, family };

    const picture = JSON.parse(data);
    font = family;
    let width = Math.max(pixels / magnification, MIN_WIDTH[picture.curved ? "curved" : "lanes"]);
    if (picture.columns.length > 1) {
      const inOneBand = factsWidth(picture) + nameWidth(picture) + leastWidthOf(picture.columns) + 4;
      if (inOneBand <= MAX_SHRINKING * width) width = Math.max(width, inOneBand);
    }
    width = Math.round(width);

    // Moving cars must start afresh, so only lanes reuse their picture.
    const earlier = picture.curved ? null : node.svg;
    const svg = render(drawPicture(picture, width, !isCalm.matches), earlier);
    if (svg !== node.firstChild) {
      svg.style.cssText = "display:block;width:100%";
      node.style.position = "relative";
      node.textContent = "";
      node.svg = node.appendChild(svg);
    }
    if (picture.saveable) {
      const button = svg.nextSibling || node.appendChild(saveButton(picture));
      button.onclick = () => save(picture, width);
    }
  }

  function drawAll() {
    const nodes = Array.from(document.querySelectorAll("[data-roads]"));
    nodes.forEach((node) => draw(node, measure(node)));
    if (sizes) {
      watched.filter((node) => !nodes.includes(node)).forEach((node) => sizes.unobserve(node));
      nodes.filter((node) => !watched.includes(node)).forEach((node) => sizes.observe(node));
    }
    watched = nodes;
  }

  // Measuring forces a layout, so it is done only for a picture that has not been drawn yet.
  function drawIfNew() {
    const nodes = Array.from(document.querySelectorAll("[data-roads]"));
    if (nodes.some((node) => !watched.includes(node))) drawAll();
    for (const node of nodes) if (node.drawn) draw(node, node.drawn);
  }

  const changes = { childList: true, subtree: true, attributeFilter: ["data-roads"] };
  new MutationObserver(drawIfNew).observe(document.documentElement, changes);
  addEventListener("resize", drawAll);
  // Text that was measured before the page's font had come must be laid out again.
  document.fonts.ready.then(() => {
    for (const node of watched) node.drawn = null;
    drawAll();
  });
  drawAll();
})();
