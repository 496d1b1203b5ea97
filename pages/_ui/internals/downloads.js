// Leans on: Streamlit's marks for a running script and a stale element, and its st-key-… classes.
// Test: test_a_download_straight_after_typing_holds_what_was_typed.

// A click on a download also sends what was just typed, but the file would come from the run
// before. So the click is held until the button has been drawn afresh, and then made again.
window.holdsDownloads ??= (() => {
  const BUTTON = ".stDownloadButton button, .modebar-btn";
  const PATIENCE = 5000; // milliseconds, after which an edit is taken to have started no run
  let due = 0;
  let held;

  for (const edit of ["input", "change"]) {
    addEventListener(edit, () => (due = performance.now() + PATIENCE), true);
  }
  new MutationObserver((changes) => {
    const now = ({ target, attributeName }) => target.getAttribute(attributeName);
    if (changes.some((change) => ["running", "true"].includes(now(change)))) due = 0;
  }).observe(document.body, {
    subtree: true,
    attributeFilter: ["data-test-script-state", "data-stale"],
  });
  const fresh = (button) => performance.now() > due && !button?.closest("[data-stale=true]");

  function hold(event) {
    const button = event.target.closest(BUTTON);
    if (!button || !event.isTrusted || fresh(button)) return;
    const key = [...button.closest(".stElementContainer").classList].find((name) =>
      name.startsWith("st-key-"),
    );
    event.stopPropagation();
    clearInterval(held);
    let calm = 0;
    held = setInterval(() => {
      const again = document.querySelector(`.${CSS.escape(key)} :is(${BUTTON})`);
      const running = !document.querySelector("[data-test-script-state=notRunning]");
      calm = fresh(again) && (again || !running) ? calm + 1 : 0;
      if (calm < 3) return; // a chart is drawn a moment after it arrives
      clearInterval(held);
      again?.click();
    }, 60);
  }
  addEventListener("click", hold, true);
  return true;
})();
