// When the button in focus leaves the page, as at the end of the first step's week, the keyboard
// would start again from the top. So the result takes the focus. This file is put before lesson.js.
function rescueFocus(signal) {
  const observer = new MutationObserver(() => {
    const focused = window.poicoreLessonFocus;
    if (!focused || focused.isConnected) return;
    window.poicoreLessonFocus = null;
    const result = document.querySelector(".st-key-answer:not(:empty)") ?? document.querySelector(".st-key-step, .st-key-exercises");
    if (!result || document.activeElement !== document.body) return;
    result.tabIndex = -1;
    result.focus({ preventScroll: true });
  });
  observer.observe(document.body, { childList: true, subtree: true });
  signal.addEventListener("abort", () => observer.disconnect());

  function remember({ target }) {
    window.poicoreLessonFocus = target.closest(":is(.st-key-step, .st-key-exercises) button");
  }
  addEventListener("focusin", remember, { signal });
}
