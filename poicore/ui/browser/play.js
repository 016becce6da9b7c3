// The student's page. It shows what api/turn gives, and sends taps to api/choose and api/answer.
/* global Follower, TapSender, post */

// The lesson's page reads these two, through storage.js.
const SEAT_KEY = "poicore.seat";
const ROOM_KEY = "poicore.joined";
const CLOUD_FRAME = "/~/+/";
// In characters: longer notes get the page's whole width, and shorter options share a row.
const LONG_NOTE = 80;
const SHORT_OPTION = 8;

const byId = (id) => document.getElementById(id);
const room = roomInAddress();
// `tab` tells this page from others of the same seat.
const identity = { room, device: deviceSecret(), tab: Math.random() };
const follower = new Follower(identity, { showTurn, showTrouble, showRefusal });
const choices = new TapSender("choose", identity, afterChoice);
const answers = new TapSender("answer", identity, afterAnswer);

let turn = null; // the server's last word
let closesAt = null; // on the clock of performance.now()

function roomInAddress() {
  let code = "";
  new URLSearchParams(location.search).forEach((value, name) => {
    if (name.toLowerCase() === "room") code = value.trim().slice(0, 40);
  });
  return code;
}

// Those of the browser's and the tab's storage that may be written to.
function usableStorages() {
  const storages = [];
  for (const name of ["localStorage", "sessionStorage"]) {
    try {
      window[name].setItem("poicore", "");
      storages.push(window[name]);
    } catch (blocked) {
      continue;
    }
  }
  return storages;
}

function deviceSecret() {
  const fresh = crypto.getRandomValues(new Uint32Array(5)).join("-");
  const [storage] = usableStorages();
  if (!storage) {
    byId("fleeting").hidden = false;
    return fresh;
  }
  const secret = storage.getItem(SEAT_KEY) || fresh;
  storage.setItem(SEAT_KEY, secret);
  return secret;
}

function say(id, words) {
  const node = byId(id);
  if (node.textContent !== words) node.textContent = words;
  node.hidden = !words;
}

function newButton(label, onTap) {
  const button = document.createElement("button");
  button.textContent = label;
  button.onclick = () => {
    onTap();
    showTaps();
  };
  return button;
}

function pathButton({ name, note, colour }, path) {
  const button = newButton(name, () => choices.send({ round: turn.round, path }));
  button.style.borderColor = colour;
  const caption = document.createElement("p");
  caption.textContent = note;
  const row = document.createElement("div");
  row.append(button, caption);
  return row;
}

function optionButton(label, option) {
  return newButton(label, () => answers.send({ question: turn.question.id, option }));
}

const isForOpenRound = (tap) => Boolean(tap && turn && turn.open && tap.round === turn.round);
const isForOpenQuestion = (tap) => Boolean(tap && turn && turn.question && tap.question === turn.question.id);
const questionId = ({ question }) => (question ? question.id : null);

function afterChoice(saved) {
  if (isForOpenRound(saved)) turn.choice = saved.path;
  if (saved) follower.dropStaleReply();
  showTaps();
}

function afterAnswer(saved) {
  if (isForOpenQuestion(saved)) turn.question.answer = saved.option;
  if (saved) follower.dropStaleReply();
  showTaps();
}

function showTurn(next) {
  if (!turn) usableStorages().forEach((storage) => storage.setItem(ROOM_KEY, next.room));
  const before = turn || {};
  const isFirst = !turn;
  turn = next;
  if (turn.above !== before.above) {
    byId("above").innerHTML = turn.above;
    scrollTo(0, 0);
  }
  if (turn.below !== before.below) byId("below").innerHTML = turn.below;
  // Buttons are kept while they are the same, so that a finger on one is not lost.
  if (JSON.stringify(turn.paths) !== JSON.stringify(before.paths)) showPaths();
  if (isFirst || questionId(turn) !== questionId(before)) showQuestion();
  if (turn.round !== before.round) answers.refusal = "";
  for (const link of document.querySelectorAll("a[data-page]")) {
    // The dashboard's pages are opened at their ordinary address, outside Community Cloud's frame.
    link.href = new URL(link.dataset.page, location.href).href.replace(CLOUD_FRAME, "/");
    link.target = "_top";
  }
  closesAt = turn.seconds_left === null ? null : performance.now() + 1000 * turn.seconds_left;
  byId("own-code").querySelector("b").textContent = turn.seat_code;
  say("offline", "");
  showParts({ seat: true, "own-code": true, join: turn.over && !turn.in_lesson });
  showTaps();
  showCountdown();
}

function showPaths() {
  byId("paths").textContent = "";
  byId("paths").append(...turn.paths.map(pathButton));
  const hasLongNotes = turn.paths.some((path) => path.note.length > LONG_NOTE);
  byId("paths").classList.toggle("wordy", hasLongNotes);
  byId("paths").classList.toggle("many", turn.paths.length > 3 && !hasLongNotes);
}

function showQuestion() {
  byId("question").hidden = !turn.question;
  byId("options").textContent = "";
  if (!turn.question) return;
  const { text, options } = turn.question;
  answers.refusal = "";
  byId("question-text").textContent = text;
  byId("options").append(...options.map(optionButton));
  byId("options").classList.toggle("short", options.every((option) => option.length <= SHORT_OPTION));
}

function markPressed(id, pressed) {
  byId(id).querySelectorAll("button").forEach((button, position) => {
    button.setAttribute("aria-pressed", String(position === pressed));
  });
}

function showTaps() {
  if (!turn) return;
  showChoice();
  if (turn.question) showAnswer();
  say("problem", choices.refusal);
  say("answer-problem", answers.refusal);
}

function showChoice() {
  const isSending = isForOpenRound(choices.tap);
  markPressed("paths", isSending ? choices.tap.path : turn.choice);
  if (!turn.open) say("status", "");
  else if (isSending) say("status", "Sending…");
  else if (turn.choice === null) say("status", "Tap a path.");
  else say("status", turn.paths[turn.choice].saved);
}

function showAnswer() {
  const isSending = isForOpenQuestion(answers.tap);
  const { answer } = turn.question;
  markPressed("options", isSending ? answers.tap.option : answer);
  if (isSending) say("answer-status", "Sending…");
  else if (answer === null) say("answer-status", turn.answer_prompt);
  else say("answer-status", "Your answer is saved. You can still change it.");
}

function showCountdown() {
  byId("countdown").hidden = closesAt === null;
  if (closesAt === null) return;
  byId("seconds").textContent = Math.max(Math.ceil((closesAt - performance.now()) / 1000), 0);
}

function showTrouble(words) {
  byId("joining").hidden = true;
  say("offline", words);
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
  const reply = await post("take-back", { ...identity, seat_code: byId("seat-code").value });
  if (reply.status !== 200) {
    say("take-back-problem", reply.error || "No connection. Try again.");
    return;
  }
  say("take-back-problem", "");
  byId("seat-code").value = "";
  byId("take-back").open = false;
  showTurn(reply);
  follower.restart();
}

byId("take-back-form").onsubmit = takeSeatBack;
setInterval(showCountdown, 250);

// A request that was held while the phone slept, or showed the lesson, may be dead without having failed.
document.addEventListener("visibilitychange", () => {
  if (turn && !document.hidden) follower.restart();
});
addEventListener("online", () => {
  if (turn) follower.restart();
});

// Community Cloud's outer page shows its frame only once the frame says that it is ready.
if (parent !== window) parent.postMessage({ stCommVersion: 1, type: "GUEST_READY" }, "*");

showParts(room ? { joining: true } : { join: true });
if (room) follower.restart();
