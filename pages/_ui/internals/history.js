// Leans on: Streamlit's calling `history.pushState`, and changing page at a `popstate` event.
// Tests: test_back_returns_to_the_same_settings, test_the_menu_opens_pages_without_its_script.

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
  if (link.getAttribute("aria-current") !== "false") return;
  history.pushState({}, "", link.href);
  // If Streamlit asks its server for nothing, it has not followed, and the link is loaded after all.
  const fallback = setTimeout(() => location.reload(), 1500);
  const { send } = WebSocket.prototype;
  WebSocket.prototype.send = function (message) {
    clearTimeout(fallback);
    WebSocket.prototype.send = send;
    send.call(this, message);
  };
  dispatchEvent(new PopStateEvent("popstate"));
};
