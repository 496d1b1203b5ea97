// Leans on: the `window.Plotly` that Streamlit loads, and its drawing a chart afresh after a run.
// Test: test_a_lesson_moves_during_a_drag_and_fits_one_screen.

const chartOf = (key) => document.querySelector(`.st-key-stage .st-key-${key} .js-plotly-plot`);
const restyle = (chart, change, traces) => window.Plotly.restyle(chart, change, traces);
const whenRedrawn = (box, then) =>
  new MutationObserver(then).observe(box, { childList: true, subtree: true });
