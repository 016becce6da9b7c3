// Keeps the projector's count up to date from a route. The page is run again only when the room
// has moved on without it: by a timer, or from another of the teacher's windows.
/* global post */
const POLL = 1000; // ms
const SLOW_POLL = 10000; // ms, while the host answers in place of our server
const SEAT_LIST_PAUSE = 4000; // ms between runs for a list of seats that is out of date
const ROOM_GONE = 409;

function write(node, markup) {
  if (node.markup === markup) return;
  node.markup = markup;
  node.innerHTML = markup;
}

function pageIsStale(node, reply) {
  const { stamp, listed } = node.data;
  if (reply.stamp !== stamp) return true;
  const rested = Date.now() - (node.lastRun ?? 0) > SEAT_LIST_PAUSE;
  return listed !== null && listed !== reply.students && rested;
}

function runPageAgain(node) {
  node.lastRun = Date.now();
  node.send("stale", node.lastRun);
}

async function poll(node) {
  const asked = node.data;
  const reply = await post("attendance", { key: asked.key });
  if (!node.isConnected) return;
  setTimeout(() => poll(node), reply.intercepted ? SLOW_POLL : POLL);
  if (node.data !== asked) return; // the page is newer than this reply

  if (reply.status === 200) {
    write(node, reply.markup);
    if (pageIsStale(node, reply)) runPageAgain(node);
  } else if (reply.status === ROOM_GONE) {
    runPageAgain(node);
  } else {
    node.markup = null;
    const cause = reply.error ?? "No connection to the server. Trying again…";
    node.textContent = `The number of students cannot be updated. ${cause}`;
  }
}

export default function ({ data, parentElement, setStateValue }) {
  let node = parentElement.querySelector(".attendance");
  if (!node) {
    node = document.createElement("div");
    node.className = "attendance projected";
    parentElement.append(node);
    setTimeout(() => poll(node), POLL);
  }
  node.data = data;
  node.send = setStateValue;
  write(node, data.markup);
}
