// A Plotly chart that stays on the page and is updated in place.

// Words with no colour of their own get this one, which style.css turns into the ink of the page's theme.
const INK = "rgb(38, 39, 49)";
const GREY = "rgba(138, 143, 152, 0.7)";
const CORNERS = { width: 24, height: 24, path: "M2 9V2h7v3H5v4zM15 2h7v7h-3V5h-4zM22 15v7h-7v-3h4v-4zM9 22H2v-7h3v4h4z" };

async function draw(frame) {
  while (!window.Plotly && frame.isConnected) await new Promise((resume) => setTimeout(resume, 15));
  const { clientWidth: width, clientHeight: height, firstChild: plot, given } = frame;
  const size = `${width} ${height}`;
  if (!width || !height || (frame.figure === given.figure && frame.size === size)) return;
  const isFirst = !frame.figure;
  Object.assign(frame, { figure: given.figure, size });
  const { data, layout } = JSON.parse(given.figure);
  const modebar = { bgcolor: "rgba(0, 0, 0, 0)", color: GREY, activecolor: GREY };
  const fullScreen = () => (document.fullscreenElement ? document.exitFullscreen() : frame.requestFullscreen());
  frame.config ??= { ...given.config, modeBarButtonsToAdd: [{ name: "Full screen", icon: CORNERS, click: fullScreen }] };
  await window.Plotly.react(plot, data, { ...layout, width, height, modebar, font: { color: INK, ...layout.font } }, frame.config);
  if (isFirst && given.clickable) plot.on("plotly_click", ({ points }) => points[0].customdata && frame.send("edit", points[0].customdata));
}

export default function ({ parentElement, data, setTriggerValue }) {
  let frame = parentElement.querySelector(".rl-chart");
  if (!frame) {
    frame = parentElement.appendChild(Object.assign(document.createElement("div"), { className: "rl-chart" }));
    frame.appendChild(document.createElement("div"));
    frame.watcher = new ResizeObserver(() => draw(frame));
    frame.watcher.observe(frame);
  }
  Object.assign(frame, { given: data, send: setTriggerValue });
  Object.assign(frame.dataset, { key: data.key, clickable: data.clickable, stretched: !data.height });
  frame.style.height = data.height;
  draw(frame);
  return () => {
    frame.watcher.disconnect();
    window.Plotly?.purge(frame.firstChild);
    frame.remove();
  };
}
