// Gives each step of the lesson an entry in the browser's history, so that Back goes back a step.
// page.js keeps a page to one entry, whatever its address says. This file is put before lesson.js.
const FIRST_STEP = "1"; // which an address leaves out

function addressOf(step) {
  const address = new URL(location);
  if (step === FIRST_STEP) address.searchParams.delete("step");
  else address.searchParams.set("step", step);
  return address;
}

// `list.step` is the step that the history's present entry stands for.
function recordStep(list, step) {
  if (list.awaitedStep && list.awaitedStep !== step) return; // a run from before the last Back
  list.awaitedStep = null;
  list.path = location.pathname;
  if (list.step && list.step !== step) {
    history.replaceState(history.state, "", addressOf(list.step));
    History.prototype.pushState.call(history, history.state, "", addressOf(step));
  }
  history.replaceState(history.state, "", addressOf(step));
  list.step = step;
}

// The server reads the address only when a visitor arrives, so Back and Forward send it their step.
function followHistory(list, send, signal) {
  function goToEntry() {
    if (location.pathname !== list.path) return;
    list.step = new URLSearchParams(location.search).get("step") ?? FIRST_STEP;
    list.awaitedStep = list.step;
    send({ step: list.step });
  }
  addEventListener("popstate", goToEntry, { signal });
  // A student who clicks on the page has stopped waiting for that step.
  addEventListener("click", () => (list.awaitedStep = null), { capture: true, signal });
}
