// Lets a presenter's clicker press the page's buttons, and makes a double click count once.
// `data` holds CSS selectors: the buttons for `next` and `back`, those that are `guarded`, and
// what to `show`, which is scrolled into view whenever `moment` changes. `timed` says that a timer
// may have brought this moment.
const KEYS = { PageDown: "next", ArrowRight: "next", PageUp: "back", ArrowLeft: "back" };
const DOUBLE_CLICK = 700; // ms
const AFTER_TIMER = 2500; // ms for which a press is taken as meant for the screen before
const USES_ARROWS = [
  "input:not([type=checkbox], [role=combobox])", "textarea", "select",
  "[role=radio]", "[role=tab]", "[role=slider]", "[role=combobox][aria-expanded=true]",
].join();

function press(event, selectors) {
  const selector = selectors[KEYS[event.key]];
  const modified = event.altKey || event.ctrlKey || event.metaKey || event.shiftKey;
  const arrowIsTaken = event.key.startsWith("Arrow") && event.target.closest(USES_ARROWS);
  const button = selector && document.querySelector(selector);
  if (!button || modified || arrowIsTaken) return;
  event.preventDefault();
  event.stopPropagation();
  const isTooLate = Date.now() < (window.poicoreDeafUntil ?? 0);
  if (event.repeat) return;
  if (isTooLate) explainIgnoredPress();
  else button.click();
}

// Otherwise the clicker would seem to be broken.
function explainIgnoredPress() {
  if (document.querySelector(".late-press")) return;
  const notice = document.createElement("div");
  notice.className = "late-press";
  notice.setAttribute("role", "status");
  notice.textContent = "The timer has just closed the round. To go on, press again in a moment.";
  document.body.append(notice);
  setTimeout(() => notice.remove(), AFTER_TIMER);
}

// By its second click the page has often put the next step's button in the same place.
function cover(button) {
  const { left, top, width, height } = button.getBoundingClientRect();
  const shield = document.createElement("div");
  shield.style.cssText = `position:fixed;z-index:999999;left:${left}px;top:${top}px;width:${width}px;height:${height}px`;
  document.body.append(shield);
  setTimeout(() => shield.remove(), DOUBLE_CLICK);
}

// When the timer closes a round, a press that was meant to close it must not open the next one.
function ignoreLatePresses() {
  const wasOwnStep = Date.now() - (window.poicoreLastStep ?? 0) < AFTER_TIMER;
  if (!wasOwnStep) window.poicoreDeafUntil = Date.now() + AFTER_TIMER;
}

function bringIntoView(show) {
  // The picture above it is drawn a little later, and may push it down.
  for (const delay of [0, 300]) {
    setTimeout(() => document.querySelector(show)?.scrollIntoView({ block: "nearest" }), delay);
  }
}

export default function ({ data, parentElement }) {
  const changed = window.poicoreMoment !== undefined && window.poicoreMoment !== data.moment;
  window.poicoreMoment = data.moment;
  if (changed && data.timed) ignoreLatePresses();
  if (changed && data.show) bringIntoView(data.show);
  window.poicoreClicker?.abort();
  window.poicoreClicker = new AbortController();
  const options = { capture: true, signal: window.poicoreClicker.signal };

  document.addEventListener("keydown", (event) => {
    if (parentElement.isConnected) press(event, data);
  }, options);
  document.addEventListener("click", (event) => {
    const button = data.guarded && event.target.closest(data.guarded);
    if (button) window.poicoreLastStep = Date.now();
    if (button && event.isTrusted) cover(button);
  }, options);
}
