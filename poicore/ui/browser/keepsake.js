// Keeps one short text in this browser, through reloads and restarts of the server, and hands it
// to the page. With `data.store` it is replaced; with `data.invent`, a random one is made if none is.
function shelf() {
  for (const name of ["localStorage", "sessionStorage"]) {
    try {
      window[name].setItem("poicore", "");
      return window[name];
    } catch {} // blocked or full
  }
  const kept = (window.poicoreShelf ??= new Map());
  return { getItem: (name) => kept.get(name), setItem: (name, text) => kept.set(name, text), fleeting: true };
}

export default function ({ data, setStateValue }) {
  const [place, name] = [shelf(), `poicore.${data.name}`];
  const random = () => crypto.getRandomValues(new Uint32Array(5)).join("-");
  const text = data.store ?? place.getItem(name) ?? (data.invent ? random() : "");
  place.setItem(name, text);
  if (text !== data.known) setStateValue("kept", { text, fleeting: Boolean(place.fleeting) });
}
