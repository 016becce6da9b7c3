// Draws the lesson's list of chapters, from ui/lesson/step_list.py, and starts the page's helpers.
/* global recordStep, followHistory, keepProgress, rescueFocus */

function buildList(parent) {
  const list = parent.appendChild(document.createElement("nav"));
  list.className = "chapters";
  list.setAttribute("aria-label", "Chapters and steps");
  return list;
}

function drawList(list, html) {
  if (list.html === html) return;
  const hadFocus = list.contains(document.activeElement);
  list.html = html;
  list.innerHTML = html;
  if (hadFocus) list.querySelector("[aria-current]").focus({ preventScroll: true });
}

function markTuning() {
  document.body.classList.toggle("tuning", Boolean(window.poicoreDesk?.hand));
}

export default function ({ data, parentElement, setStateValue }) {
  // The time makes each message differ from the last, so that the server notices it.
  const send = (message) => setStateValue("message", { ...message, time: Date.now() });
  const list = parentElement.querySelector(".chapters") ?? buildList(parentElement);
  drawList(list, data.html);
  list.onclick = (event) => {
    const link = event.target.closest("a");
    if (!link || event.ctrlKey || event.metaKey || event.shiftKey) return;
    event.preventDefault();
    send({ step: link.dataset.step });
  };
  recordStep(list, data.step);
  keepProgress(data, send);

  list.listeners?.abort();
  const listeners = new AbortController();
  list.listeners = listeners;
  followHistory(list, send, listeners.signal);
  rescueFocus(listeners.signal);
  addEventListener("poicore:hand", markTuning, { signal: listeners.signal });
  return () => listeners.abort();
}
