// A lesson's main slider. It moves the charts and the sentence from frames that the page already
// holds, and tells the server only where it was released. Streamlit calls this after each run.
// It is sent with internals/charts.js before it.

const PACE = 450; // milliseconds a step, under Play
const PAUSE = 250; // before a release is sent, so that a run of arrow keys is sent once
const OVERRULING = "nav.menu a, .st-key-presets button";

export default function ({ data, parentElement, setTriggerValue }) {
  const root = parentElement.querySelector(".stage");
  root.stage ??= new Stage(root);
  root.stage.load(data, (value) => setTriggerValue("released", value));
}

class Stage {
  constructor(root) {
    this.root = root;
    this.slider = root.querySelector("input");
    this.button = root.querySelector("button");
    this.slider.oninput = () => {
      this.pause();
      this.slider.focus({ preventScroll: true, focusVisible: false });
      this.move(this.slider.valueAsNumber);
    };
    this.slider.onchange = () => this.release();
    this.button.onclick = () => (this.playing ? this.release() : this.play());
    this.button.onblur = () => this.playing && this.release();
    // Before the blur, whose release would race with the new page or the preset.
    const overrule = ({ target }) => {
      if (!root.isConnected) removeEventListener("pointerdown", overrule, true);
      else if (this.playing && target.closest(OVERRULING)) this.abandon();
    };
    addEventListener("pointerdown", overrule, true);
    // A run may draw a chart at a step that the hand has since left.
    whenRedrawn(root.closest(".st-key-stage"), () => this.redraw());
  }

  load({ frames, digest, label, value }, send) {
    Object.assign(this, { send, value });
    if (digest !== this.digest) {
      Object.assign(this, JSON.parse(frames), { digest });
      this.root.querySelector(".moral").replaceChildren(...this.steps.map(paragraph));
      this.slider.max = this.steps.length - 1;
    }
    this.root.querySelector(".hand").hidden = this.steps.length < 2;
    this.root.querySelector("label").textContent = label;
    // The hand is ahead of the server until the server agrees, or the visitor turns elsewhere.
    if (this.ahead === value || !this.root.contains(document.activeElement)) this.ahead = null;
    this.show(this.place(this.ahead) < 0 ? this.place(value) : this.place(this.ahead));
  }

  place(value) {
    return this.steps.findIndex((step) => step.value === value);
  }

  abandon() {
    this.pause();
    this.ahead = null;
    this.show(this.place(this.value));
  }

  move(index) {
    clearTimeout(this.sending);
    this.ahead = this.steps[index].value;
    this.show(index);
  }

  show(index) {
    this.step = this.steps[index];
    this.slider.value = index;
    this.slider.setAttribute("aria-valuetext", this.step.label);
    this.root.querySelector("output").textContent = this.step.label;
    this.root.querySelectorAll(".moral p").forEach((p, i) => p.classList.toggle("now", i === index));
    this.redraw();
  }

  redraw() {
    this.frame ||= requestAnimationFrame(() => {
      this.frame = 0;
      this.charts.forEach((name, i) => this.restyle(name, this.step.traces[i]));
    });
  }

  restyle(name, traces) {
    const chart = chartOf(name);
    const shown = chart?.data?.[0]?.meta;
    const meta = `${this.digest}/${this.step.value}`;
    if (!shown?.startsWith(this.digest) || shown === meta) return;
    const each = (key) => traces.map((trace) => trace[key]);
    const points = (key) => each(key).map((place) => doubles(this.arrays[place]));
    const change = { x: points("x"), y: points("y"), name: each("name"), text: each("text"), meta };
    restyle(chart, change, [...traces.keys()]);
  }

  play() {
    this.button.focus({ preventScroll: true });
    this.button.textContent = "Pause";
    this.move(0);
    this.playing = setInterval(() => {
      const next = this.slider.valueAsNumber + 1;
      if (!this.root.isConnected) this.pause();
      else if (next < this.steps.length) this.move(next);
      else this.release();
    }, PACE);
  }

  pause() {
    clearInterval(this.playing);
    this.playing = 0;
    this.button.textContent = "Play";
  }

  release() {
    this.pause();
    const { value } = this.step;
    const send = () => {
      this.slider.onblur = null;
      clearTimeout(this.sending);
      this.send(value);
    };
    if (document.activeElement !== this.slider) return send();
    this.sending = setTimeout(send, PAUSE);
    this.slider.onblur = send;
  }
}

function paragraph({ sentence }) {
  const p = document.createElement("p");
  sentence.replaceAll("`", "").split("**").forEach((words, i) => {
    p.appendChild(document.createElement(i % 2 ? "strong" : "span")).textContent = words;
  });
  return p;
}

function doubles(base64) {
  return new Float64Array(Uint8Array.from(atob(base64), (c) => c.charCodeAt(0)).buffer);
}
