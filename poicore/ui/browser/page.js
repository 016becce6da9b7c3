// Streamlit adds a history entry whenever the address changes, so each slider move would cost the
// visitor a press of Back. Only a change of page should.
history.pushState = (state, title, url) => {
  const samePage = new URL(url, location).pathname === location.pathname;
  History.prototype[samePage ? "replaceState" : "pushState"].call(history, state, title, url);
  // Streamlit keeps the scroll position when a button leads to another page.
  if (!samePage) document.querySelector('[data-testid="stMain"]')?.scrollTo(0, 0);
};

// On a phone the menu covers the page, so choosing a page should close it.
document.onclick = ({ target }) => {
  if (innerWidth < 768 && target.closest('[data-testid="stSidebarNavLink"]')) {
    document.querySelector('[data-testid="stSidebarCollapseButton"] button')?.click();
  }
};

// The home page's own address may lack its last slash, so the root is taken from Streamlit's script.
function poicoreAddress(path) {
  return new URL(`../../${path}`, document.querySelector('script[src*="static/js/"]').src);
}

document.onsubmit = ({ target }) => {
  if (!target.matches(".room-code")) return;
  target.action = poicoreAddress("play");
};

// Following the link to the lesson would load the app again, so the lesson's tab is pressed instead.
window.onclick = (event) => {
  const link = event.target.closest?.(".to-lesson");
  if (!link) return;
  link.href = poicoreAddress(`lesson${location.search}`);
  const tab = document.querySelector('a[data-testid$="NavLink"][href*="/lesson"]');
  if (!tab || event.ctrlKey || event.metaKey || event.shiftKey) return;
  event.preventDefault();
  tab.click();
};

// Saves the file that ui/charts/csv_request.py sends.
window.poicoreSaveCsv = (fileName, base64) => {
  const bytes = Uint8Array.from(atob(base64), (character) => character.charCodeAt(0));
  const link = document.createElement("a");
  link.href = URL.createObjectURL(new Blob([bytes], { type: "text/csv" }));
  link.download = fileName;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60000);
};
