// Turns a city's places into the dots that the map draws, each with the path that it counts for.
/* global L */
const NO_PATH = -1;
const RECORD_BYTES = 7; // as in map/layers.py
const MAX_PACKED_POSITION = 65535;
const SCHEMATIC_DOTS = 6000; // in all, on a map that has no places
const MAX_INVENTED_DOTS = 4000; // on one path
const INVENTED_SPREAD = 0.0028; // degrees, on each side of a route

const sum = (numbers) => numbers.reduce((total, number) => total + number, 0);

// The position in pixels at zoom 0. At any other zoom it only needs multiplying.
function project(latitude, longitude) {
  return L.CRS.EPSG3857.latLngToPoint(L.latLng(latitude, longitude), 0);
}

// A place's `size` is its radius, where a place with the average number of PoIs has 1.
function unpackPlaces({ corner, extent, data }) {
  const bytes = Uint8Array.from(atob(data), (character) => character.charCodeAt(0));
  const records = new DataView(bytes.buffer);
  const places = [];
  for (let at = 0; at < bytes.length; at += RECORD_BYTES) {
    const north = records.getUint16(at, true) / MAX_PACKED_POSITION;
    const east = records.getUint16(at + 2, true) / MAX_PACKED_POSITION;
    const { x, y } = project(corner[0] + north * extent[0], corner[1] + east * extent[1]);
    places.push({ x, y, route: bytes[at + 4], distance: bytes[at + 5], size: bytes[at + 6] });
  }
  const averageSize = Math.sqrt(sum(places.map(({ size }) => size ** 2)) / places.length);
  for (const place of places) place.size /= averageSize;
  return places;
}

// Park and Miller's generator of numbers from 0 to 1. Unlike Math.random, it repeats for a seed.
function seededRandom(seed) {
  const modulus = 2 ** 31 - 1;
  let state = seed;
  return () => {
    state = (state * 48271) % modulus;
    return state / modulus;
  };
}

// Dots scattered along a line, in the same positions each time.
function inventDots(line, count, spread, path) {
  const random = seededRandom(path + 1);
  const dots = [];
  for (let n = 0; n < count; n++) {
    const along = (0.1 + 0.8 * random()) * (line.length - 1);
    const from = line[Math.floor(along)];
    const to = line[Math.ceil(along)];
    const part = along % 1;
    const aside = spread * (2 * random() - 1);
    const { x, y } = project(from[0] + part * (to[0] - from[0]) + aside, from[1] + part * (to[1] - from[1]));
    dots.push({ x, y, size: 1, path });
  }
  return dots;
}

// Gives each dot a `rank` from 0 to 1 among its path's PoIs. If drivers find a third of those, they
// find the dots that rank below a third. Places come in random order, so that is a fair sample.
function rankDots(dots, pathCount) {
  const onPaths = dots.filter(({ path }) => path !== NO_PATH);
  const totals = new Array(pathCount).fill(0);
  for (const dot of onPaths) {
    const pois = dot.size ** 2;
    dot.rank = totals[dot.path] + pois / 2;
    totals[dot.path] += pois;
  }
  for (const dot of onPaths) dot.rank /= totals[dot.path];
}

// How many dots stand for one PoI on the paths that have places of their own.
function dotsPerPoi(dots, routes, poiCounts) {
  if (dots.length === 0) return Math.min(1, SCHEMATIC_DOTS / sum(poiCounts));
  const dotCount = dots.filter(({ path }) => path !== NO_PATH).length;
  const poiCount = sum(poiCounts.filter((_, path) => routes[path].index !== null));
  return Math.min(1, dotCount / poiCount);
}

// A dot for each place, and invented dots for each route that is not on the city's map.
function dotsFor(places, reach, routes, poiCounts) {
  const pathByRoute = new Map(routes.map(({ index }, path) => [index, path]));
  const dots = places.map(({ x, y, size, route, distance }) => {
    const counts = distance <= reach && pathByRoute.has(route);
    return { x, y, size, path: counts ? pathByRoute.get(route) : NO_PATH };
  });

  const density = dotsPerPoi(dots, routes, poiCounts);
  // A few lanes on a schematic have room to spread their dots further than streets do.
  const widest = places.length === 0 ? 2.5 : 1.2;
  const spread = INVENTED_SPREAD * Math.min(widest, 7 / routes.length);
  routes.forEach(({ index, lines }, path) => {
    if (index !== null && places.length > 0) return;
    const count = Math.min(Math.ceil(density * poiCounts[path]), MAX_INVENTED_DOTS);
    dots.push(...inventDots(lines[0], count, spread, path));
  });
  rankDots(dots, routes.length);
  // Large places are drawn first, so that they cover no small ones.
  return dots.sort((one, other) => other.size - one.size);
}
