// Makes the changes that ui/browser_storage.py asks for, and tells it what this browser keeps.
const REMEMBERED_ROOMS = 100;

// The named storage; or one that lasts only until a reload, if the browser blocks it.
function shelf(name) {
  try {
    window[name].setItem("poicore", "");
    return window[name];
  } catch {
    const kept = (window.poicoreShelf ??= new Map());
    return { getItem: (key) => kept.get(key), setItem: (key, text) => kept.set(key, text), fleeting: true };
  }
}

export default function ({ data, setStateValue }) {
  const forBrowser = shelf("localStorage");
  const forTab = shelf("sessionStorage");
  const { room, address } = data.changes;

  if (address !== undefined) forBrowser.setItem("poicore.address", address);
  if (room !== undefined) forTab.setItem("poicore.room", room);
  if (room) {
    const others = (forBrowser.getItem("poicore.rooms") ?? "").split(" ").filter((key) => key && key !== room);
    forBrowser.setItem("poicore.rooms", [room, ...others].slice(0, REMEMBERED_ROOMS).join(" "));
  }

  const kept = {
    rooms: forBrowser.getItem("poicore.rooms") ?? "",
    room: forTab.getItem("poicore.room") ?? "",
    newTab: (forTab.getItem("poicore.room") ?? null) === null, // it has neither opened nor left a room
    // The student's page, play.js, writes these three.
    joined: forTab.getItem("poicore.joined") ?? forBrowser.getItem("poicore.joined") ?? "",
    joinedInTab: Boolean(forTab.getItem("poicore.joined")),
    device: forBrowser.getItem("poicore.seat") ?? forTab.getItem("poicore.seat") ?? "",
    address: forBrowser.getItem("poicore.address") ?? "",
    fleeting: Boolean(forTab.fleeting),
    framed: location.pathname.includes("/~/+/"),
  };
  if (data.onlyIfInARoom && !kept.rooms && !kept.joined) return;
  const news = Object.keys(kept).some((name) => kept[name] !== data.known?.[name]);
  if (news) setStateValue("kept", kept);
}
