// Leans on: Streamlit's calling `history.pushState`, and changing page at a `popstate` event.
// Test: test_every_page_is_in_view_and_back_returns_to_the_same_settings.

// Streamlit adds a history entry for each change of setting, which buries the Back button.
history.pushState = (state, title, url) => {
  const samePage = new URL(url, location).pathname === location.pathname;
  History.prototype[samePage ? "replaceState" : "pushState"].call(history, state, title, url);
};

// Loading a link would begin a new visit. Streamlit follows the history, and keeps this one.
document.onclick = (event) => {
  const link = event.target.closest("nav.menu a");
  if (!link || event.ctrlKey || event.metaKey || event.shiftKey) return;
  event.preventDefault();
  if (link.hasAttribute("aria-current")) return;
  history.pushState({}, "", link.href);
  dispatchEvent(new PopStateEvent("popstate"));
};
