// Keeps the student's progress for as long as the tab is open. This file is put before lesson.js.
const STORAGE_KEY = "poicore.lesson";

// A reload begins a new visit, which is sent what the last one left before anything is overwritten.
function keepProgress({ visit, progress, isRestored }, send) {
  try {
    const stored = JSON.parse(sessionStorage.getItem(STORAGE_KEY));
    if (stored && stored.visit !== visit && !isRestored) {
      send({ saved: stored.progress ?? null });
      return;
    }
  } catch {
    // What cannot be read is overwritten below.
  }
  try {
    sessionStorage.setItem(STORAGE_KEY, JSON.stringify({ visit, progress }));
  } catch {
    // A browser that blocks storage has the whole lesson, but forgets it at a reload.
  }
}
