// Streamlit adds a history entry whenever the address changes, so each slider move would cost the
// visitor a press of Back. Only a change of page should.
history.pushState = (state, title, url) => {
  const samePage = new URL(url, location).pathname === location.pathname;
  History.prototype[samePage ? "replaceState" : "pushState"].call(history, state, title, url);
  // Streamlit keeps the scroll position when a button leads to another page.
  if (!samePage) document.querySelector('[data-testid="stMain"]')?.scrollTo(0, 0);
};

// Plotly's sliders know only the mouse. Let Tab reach their charts, and the arrow keys move them.
document.onkeydown = (event) => {
  if (event.key === "Tab") {
    document.querySelectorAll(".js-plotly-plot:has(.slider-group)").forEach((chart) => (chart.tabIndex = 0));
  }
  const slider = event.target.layout?.sliders?.[0];
  const step = slider?.steps[slider.active + { ArrowLeft: -1, ArrowRight: 1 }[event.key]];
  if (step) Plotly.animate(event.target, ...step.args);
};

// On a phone the menu covers the page, so choosing a page should close it.
document.onclick = ({ target }) => {
  if (innerWidth < 768 && target.closest('[data-testid="stSidebarNavLink"]')) {
    document.querySelector('[data-testid="stSidebarCollapseButton"] button')?.click();
  }
};

// The home page's own address may lack its last slash, so the root is taken from Streamlit's script.
document.onsubmit = ({ target }) => {
  if (!target.matches(".room-code")) return;
  target.action = new URL("../../play", document.querySelector('script[src*="static/js/"]').src);
};
