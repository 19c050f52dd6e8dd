// A slider. While it moves, it moves the marks of a chart from data that it already has; let go, it reports its value.

const KEY_PAUSE = 250; // ms: a run of arrow keys is one change

function moveChart({ chart, moves }, at) {
  const plot = document.querySelector(`.rl-chart[data-key="${chart}"] .js-plotly-plot`);
  if (!plot?.data || !moves.length) return;
  const names = new Set(moves.flatMap(([, columns]) => Object.keys(columns)));
  const update = Object.fromEntries([...names].map((name) => [name, moves.map(([, columns]) => columns[name]?.[at])]));
  window.Plotly.restyle(plot, update, moves.map(([trace]) => trace));
}

function build(parent) {
  const add = (tag, to) => to.appendChild(document.createElement(tag));
  const input = Object.assign(add("input", parent), { type: "range", min: 0 });
  const scale = add("div", parent);
  const slider = { input, low: add("span", scale), now: add("b", scale), high: add("span", scale) };
  input.onpointerdown = () => (slider.held = true);
  input.oninput = () => {
    clearTimeout(slider.timer);
    slider.moved = true;
    slider.now.textContent = input.ariaValueText = slider.data.words[input.value];
    cancelAnimationFrame(slider.frame);
    slider.frame = requestAnimationFrame(() => moveChart(slider.data, input.value));
  };
  const report = () => {
    slider.moved = false;
    slider.send("edit", slider.data.steps[input.value]);
  };
  input.onchange = () => {
    clearTimeout(slider.timer);
    slider.timer = setTimeout(report, slider.held ? 0 : KEY_PAUSE);
  };
  // A slider that is let go where it began has no change event.
  input.onpointerup = input.onpointercancel = () => {
    if (slider.moved) input.onchange();
    setTimeout(() => (slider.held = false));
  };
  return slider;
}

export default function ({ parentElement, data, setTriggerValue }) {
  const slider = (parentElement.slider ??= build(parentElement));
  slider.send = setTriggerValue;
  if (slider.moved) return;
  slider.data = data;
  Object.assign(slider.input, { max: data.steps.length - 1, value: data.at });
  Object.assign(slider.input, { ariaLabel: data.label, ariaValueText: data.words[data.at] });
  slider.low.textContent = data.words[0];
  slider.now.textContent = "";
  slider.high.textContent = data.words.at(-1);
}
