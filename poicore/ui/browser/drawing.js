// Shows the routes that a visitor has clicked out so far.
const drawn = L.layerGroup().addTo(map_div);
let fresh = true;
map_div.getContainer().style.cursor = "crosshair";

window.showDrawing = (lines) => {
  drawn.clearLayers();
  for (const { points, colour } of lines) {
    L.polyline(points, { color: colour, weight: 5, interactive: false }).addTo(drawn);
    for (const point of points) {
      L.circleMarker(point, { radius: 5, color: colour, fillColor: "#fff", fillOpacity: 1, interactive: false }).addTo(drawn);
    }
  }
  // A visitor who comes back to the page finds their town again.
  const all = lines.flatMap(({ points }) => points);
  if (fresh && all.length) map_div.fitBounds(all, { padding: [40, 40], maxZoom: 15, animate: false });
  fresh = false;
};
