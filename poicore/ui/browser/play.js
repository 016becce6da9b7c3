// The student's page. It asks api/turn what to show, and sends taps to api/choose.
// It must run on Safari 13, so it keeps to ES2018; and over plain HTTP, so it needs no secure context.
"use strict";

const SEAT_KEY = "poicore.seat";
const HELD_PATIENCE = 30000; // ms; the server answers a held request within 20 s
const PATIENCE = 10000; // ms, for any other request
const LONGEST_PAUSE = 4000; // ms between tries
const REMOVED_PAUSE = 5000; // ms; a teacher may undo a removal
const CLOUD_FRAME = "/~/+/";
const NO_ANSWER = 0; // in place of a status

const byId = (id) => document.getElementById(id);
const room = roomInAddress();
const device = deviceSecret();
const tab = Math.random(); // tells this page from others of the same seat

let turn = null; // the server's last word
let tap = null; // the latest tap that the server has not answered: {round, path}
let refusal = ""; // why the latest tap was not saved; it stays until the next tap
let sending = false;
let watch = 0; // counts the loops of `follow`, so that an older one stops
let closesAt = null; // on the clock of performance.now()
let interrupt = () => {}; // ends the request that `follow` is waiting on

function roomInAddress() {
  let code = "";
  new URLSearchParams(location.search).forEach((value, name) => {
    if (name.toLowerCase() === "room") code = value.trim().slice(0, 40);
  });
  return code;
}

function deviceSecret() {
  const fresh = crypto.getRandomValues(new Uint32Array(5)).join("-");
  for (const storage of ["localStorage", "sessionStorage"]) {
    try {
      const secret = window[storage].getItem(SEAT_KEY) || fresh;
      window[storage].setItem(SEAT_KEY, secret);
      return secret;
    } catch (blocked) {
      continue;
    }
  }
  byId("fleeting").hidden = false;
  return fresh;
}

// Resolves to the reply's fields and its status. A proxy's own error page counts as no answer.
async function post(route, fields, patience, controller = new AbortController()) {
  const timer = setTimeout(() => controller.abort(), patience);
  try {
    const response = await fetch(`api/${route}`, {
      method: "POST",
      headers: { "Content-Type": "application/json" },
      body: JSON.stringify({ room, device, tab, ...fields }),
      signal: controller.signal,
    });
    const reply = await response.json();
    return { ...reply, status: response.ok || reply.error ? response.status : NO_ANSWER };
  } catch (failure) {
    return { status: NO_ANSWER };
  } finally {
    clearTimeout(timer);
  }
}

const worthRetrying = (reply) => reply.status === NO_ANSWER || reply.status >= 500 || reply.retry;
const sleep = (ms) => new Promise((wake) => setTimeout(wake, ms));

// Pauses grow and are uneven, so that a whole hall does not come back at one instant.
function pauseAfter(failures) {
  return sleep(Math.min(500 * 2 ** failures, LONGEST_PAUSE) * (0.5 + Math.random() / 2));
}

function say(id, words) {
  const node = byId(id);
  if (node.textContent !== words) node.textContent = words;
  node.hidden = !words;
}

// Keeps the page up to date. The server holds each request until there is news.
async function follow() {
  watch += 1;
  const mine = watch;
  let failures = 0;
  while (mine === watch) {
    const controller = new AbortController();
    interrupt = () => controller.abort();
    const began = Date.now();
    // After trouble, a plain request tells at once whether it is over.
    const seen = turn && failures === 0 ? turn.version : undefined;
    const reply = await post("turn", { seen }, seen === undefined ? PATIENCE : HELD_PATIENCE, controller);
    if (mine !== watch) return;
    const hasty = Date.now() - began < 1000;

    if (reply.status === 200) {
      failures = 0;
      say("offline", "");
      show(reply);
      if (reply.version === seen && hasty) await pauseAfter(2); // the server could not hold it
    } else if (worthRetrying(reply)) {
      // A proxy may cut a held request short, and that alone is no trouble.
      if (seen === undefined) say("offline", reply.error || "No connection. Trying again…");
      if (seen === undefined || hasty) await pauseAfter(failures);
      failures += 1;
    } else {
      showRefusal(reply.error);
      if (!reply.removed) return;
      await sleep(REMOVED_PAUSE);
    }
  }
}

function refresh() {
  const older = interrupt;
  follow();
  older();
}

// Sends the latest tap until the server answers. One at a time, so that they arrive in order.
async function sendTaps() {
  if (sending) return;
  sending = true;
  let failures = 0;
  while (tap) {
    const sent = tap;
    const reply = await post("choose", sent, PATIENCE);
    const again = worthRetrying(reply);
    if (reply.status === 200) {
      refusal = "";
      if (turn && turn.open && turn.round === sent.round) turn.choice = sent.path;
    } else if (reply.error) {
      refusal = `Not saved. ${reply.error}`;
    }
    if (tap === sent && !again) tap = null;
    showChoice();
    if (again) await pauseAfter(failures);
    failures = again ? failures + 1 : 0;
  }
  sending = false;
}

function choose(path) {
  tap = { round: turn.round, path };
  refusal = "";
  showChoice();
  sendTaps();
}

function pathButton({ name, note, colour }, path) {
  const button = document.createElement("button");
  button.textContent = name;
  button.style.borderColor = colour;
  button.onclick = () => choose(path);
  const caption = document.createElement("p");
  caption.textContent = note;
  const row = document.createElement("div");
  row.append(button, caption);
  return row;
}

function show(next) {
  const before = turn || {};
  turn = next;
  if (turn.above !== before.above) {
    byId("above").innerHTML = turn.above;
    scrollTo(0, 0);
  }
  if (turn.below !== before.below) byId("below").innerHTML = turn.below;
  // Buttons are kept while they are the same, so that a finger on one is not lost.
  if (JSON.stringify(turn.paths) !== JSON.stringify(before.paths)) {
    byId("paths").textContent = "";
    byId("paths").append(...turn.paths.map(pathButton));
    byId("paths").classList.toggle("many", turn.paths.length > 3);
  }
  for (const link of document.querySelectorAll("a[data-page]")) {
    // The dashboard's pages are opened at their ordinary address, outside Community Cloud's frame.
    link.href = new URL(link.dataset.page, location.href).href.replace(CLOUD_FRAME, "/");
    link.target = "_top";
  }
  closesAt = turn.seconds_left === null ? null : performance.now() + 1000 * turn.seconds_left;
  byId("own-code").querySelector("b").textContent = turn.seat_code;
  showParts({ seat: true, "own-code": true, join: turn.over });
  showChoice();
  showCountdown();
}

function showChoice() {
  if (!turn) return;
  const pending = tap && tap.round === turn.round ? tap.path : null;
  const pressed = pending === null ? turn.choice : pending;
  byId("paths").querySelectorAll("button").forEach((button, path) => {
    button.setAttribute("aria-pressed", String(path === pressed));
  });
  if (!turn.open) say("status", "");
  else if (pending !== null) say("status", "Sending…");
  else if (turn.choice === null) say("status", "Tap a path.");
  else say("status", turn.paths[turn.choice].saved);
  say("problem", refusal);
}

function showCountdown() {
  byId("countdown").hidden = closesAt === null;
  if (closesAt === null) return;
  byId("seconds").textContent = Math.max(Math.ceil((closesAt - performance.now()) / 1000), 0);
}

function showRefusal(words) {
  turn = null;
  say("offline", "");
  say("problem", words);
  if (!byId("room").value) byId("room").value = room;
  showParts({ join: true });
}

function showParts(shown) {
  for (const id of ["joining", "seat", "own-code", "join"]) byId(id).hidden = !shown[id];
  byId("seat-tools").hidden = !room;
}

async function takeSeatBack(event) {
  event.preventDefault();
  const reply = await post("take-back", { seat_code: byId("seat-code").value }, PATIENCE);
  if (reply.status !== 200) {
    say("take-back-problem", reply.error || "No connection. Try again.");
    return;
  }
  say("take-back-problem", "");
  byId("seat-code").value = "";
  byId("take-back").open = false;
  show(reply);
  refresh();
}

byId("take-back-form").onsubmit = takeSeatBack;
setInterval(showCountdown, 250);

// A request that was held while the phone slept may be dead without having failed.
document.addEventListener("visibilitychange", () => {
  if (turn && !document.hidden) refresh();
});
addEventListener("online", () => {
  if (turn) refresh();
});

// Community Cloud's outer page shows its frame only once the frame says that it is ready.
if (parent !== window) parent.postMessage({ stCommVersion: 1, type: "GUEST_READY" }, "*");

showParts(room ? { joining: true } : { join: true });
if (room) follow();
