// The tools, and what the mouse and the keys do. Only a finished click, drag or shape goes to the server.

// Each tool: the words before its button, its button, how many clicks it takes at least and at most, and its hint.
const TOOLS = {
  look: ["", "Pick and move", 0, 0, ""],
  source: ["Add", "Source", 1, 1, "Click where the accident starts."],
  equipment: ["", "Equipment", 1, 1, "Click where the item stands."],
  place: ["", "Place", 1, 1, "Click the place that is to get a verdict."],
  people: ["", "Group", 1, 1, "Click where the people are."],
  route: ["Draw", "Route", 2, Infinity, "Click each corner of the pipeline or road."],
  area: ["", "Populated area", 3, Infinity, "Click each corner of the area."],
  fence: ["", "Fence", 3, Infinity, "Click each corner of the fence."],
  fit: ["", "Fit the plan", 2, 2, "Click two points of the plan whose distance you know."],
};
const SIGNS = { source: "◆", equipment: "■", place: "★", people: "●" };
const SLIP = 4; // pixels that the mouse may move in a click

function add(parent, tag, properties = {}) {
  return parent.appendChild(Object.assign(document.createElement(tag), properties));
}

class Bench {
  // The view is kept by the window, so that it outlasts a visit to another tab or page.
  view = (window.reliabMapView ??= new View());
  tool = "look";
  corners = [];

  constructor(parent) {
    const bench = add(parent, "div", { className: "bench" });
    const tools = add(bench, "div", { className: "tools", role: "toolbar" });
    this.buttons = Object.entries(TOOLS).map(([tool, [group, label]]) => {
      if (group) add(tools, "span", { textContent: group });
      return add(tools, "button", { textContent: label, value: tool, onclick: () => this.choose(tool) });
    });
    this.sheet = add(bench, "div", { className: "sheet", tabIndex: 0, ariaLabel: "Risk map", onkeydown: (event) => this.key(event) });
    this.ground = new Ground(add(this.sheet, "canvas"), () => this.redraw());
    this.svg = shape(this.sheet, "svg", {});
    this.marks = new Marks(this.svg);
    this.furnish();
    this.svg.onpointerdown = (event) => this.press(event);
    this.svg.onpointermove = (event) => this.drag(event);
    this.svg.onpointerup = (event) => this.release(event);
    this.svg.onpointercancel = () => this.letGo();
    this.svg.addEventListener("wheel", (event) => this.wheel(event), { passive: false });
    new ResizeObserver(() => this.redraw()).observe(this.sheet);
  }

  furnish() {
    const over = (name) => add(this.sheet, "div", { className: `over ${name}` });
    const [hint, zoom, north, scale] = ["hint", "zoom", "north", "scale"].map(over);
    const button = (parent, textContent, title, act) =>
      add(parent, "button", { textContent, title, onclick: () => (act(), this.redraw()) });
    this.hint = { box: hint, words: add(hint, "span"), finish: button(hint, "Finish", "Or Enter, or a double click", () => this.finish()) };
    button(zoom, "+", "Zoom in", () => this.view.zoom(1.6));
    button(zoom, "−", "Zoom out", () => this.view.zoom(1 / 1.6));
    button(zoom, "Site", "Go back to the first view", () => this.view.fit(this.data.home));
    button(zoom, "All contours", "Show the whole map", () => this.view.fit(this.data.whole));
    this.sharpen = button(zoom, "Sharpen", "Work out the contours of this view on finer cells", () => {
      const { width, height } = this.view;
      this.send({ do: "sharpen", corners: [[0, height], [width, 0]].map((pixel) => this.view.metres(pixel)) }, true);
    });
    for (const textContent of ["▲", "N"]) add(north, "span", { textContent });
    this.scale = { bar: add(scale, "i"), length: add(scale, "b"), position: add(scale, "span") };
    this.legend = over("legend");
    this.credit = Object.assign(over("credit"), { textContent: "© OpenStreetMap contributors" });
  }

  take(data) {
    // New marks would take the one that is held from under the mouse, so they wait.
    if (this.held?.mark) return void (this.queued = data);
    if (data.turn !== this.data?.turn) this.sent = null;
    this.data = { ...data, marks: data.marks.map((mark) => ({ ...mark })) }; // a drag changes these
    this.marks.build(this.data);
    this.sheet.classList.remove("waiting");
    this.legend.replaceChildren();
    const levels = data.zones[0]?.levels.toReversed() ?? [];
    for (const [kind, sign] of Object.entries(SIGNS)) {
      if (data.marks.some((mark) => mark.kind === kind)) this.legend.append(add(this.legend, "b", { className: kind, textContent: sign }), kind);
    }
    if (levels.length) this.legend.append(" · risk a year");
    for (const { name, colour } of levels) {
      withExponent(add(this.legend, "span"), name, (parent) => add(parent, "sup")).style.borderColor = colour;
    }
    this.credit.hidden = !data.streets;
    this.sharpen.disabled = !levels.length;
    this.buttons.at(-1).disabled = !data.plan;
    this.redraw();
  }

  redraw() {
    this.frame ??= requestAnimationFrame(() => {
      this.frame = null;
      const { view, data, tool, corners, hint } = this;
      if (!this.sheet.clientWidth || !this.sheet.clientHeight) return;
      view.resize(this.sheet.clientWidth, this.sheet.clientHeight);
      this.findSite();
      this.ground.paint(view, data);
      const drawing = corners.length && { tool, corners: this.mouse ? [...corners, this.mouse] : corners };
      this.marks.place(view, data, drawing || this.sent || data.sketch);
      const length = view.bar(130);
      this.scale.bar.style.width = `${length * view.scale}px`;
      this.scale.length.textContent = length < 1000 ? `${length} m` : `${length / 1000} km`;
      for (const button of this.buttons) button.ariaPressed = button.value === tool;
      hint.box.hidden = tool === "look";
      hint.words.textContent = TOOLS[tool][4];
      hint.finish.hidden = corners.length < TOOLS[tool][2];
    });
  }

  // Start from the first view for another study or plan, or on coming back to find nothing in sight.
  findSite() {
    const { view, data } = this;
    const subject = JSON.stringify([data.study, data.plan]);
    const lost = !this.seen && !data.marks.some(({ corners }) => view.shows(view.pixels(corners[0])));
    if (view.subject !== subject || lost) view.fit(data.home);
    view.subject = subject;
    this.seen = true;
  }

  choose(tool) {
    Object.assign(this, { tool, corners: [] });
    this.sheet.focus({ preventScroll: true });
    this.redraw();
  }

  // Contours that are out of date are paled until the answer comes.
  send(edit, outdates = false) {
    this.sheet.classList.toggle("waiting", outdates);
    this.report("edit", edit);
  }

  finish() {
    const { tool, corners } = this;
    if (!corners.length || corners.length < TOOLS[tool][2]) return;
    this.sent = { tool, corners };
    this.send({ do: "draw", tool, corners });
    this.choose("look");
  }

  pixel(event) {
    const { left, top } = this.svg.getBoundingClientRect();
    return [event.clientX - left, event.clientY - top];
  }

  press(event) {
    if (event.button || !event.isPrimary) return;
    const { mark, corner } = this.tool === "look" ? event.target : {};
    // A line is dragged only once it is picked, so that panning across it moves nothing.
    const moves = mark && (mark.corners.length === 1 || mark.key === this.data.picked);
    const pixel = this.pixel(event);
    this.held = { mark, corner, moves, pixel, point: this.view.metres(pixel), from: mark?.corners };
    this.svg.setPointerCapture(event.pointerId);
  }

  drag(event) {
    const { view, held } = this;
    const pixel = this.pixel(event);
    const point = view.metres(pixel);
    this.mouse = point.map((value) => view.rounded(value));
    this.scale.position.textContent = `x ${this.mouse[0]}, y ${this.mouse[1]}`;
    if (held && (held.dragged ||= Math.hypot(pixel[0] - held.pixel[0], pixel[1] - held.pixel[1]) > SLIP)) {
      const shifted = (corner) => corner.map((value, axis) => Number((value + view.rounded(point[axis] - held.point[axis])).toFixed(3)));
      if (held.moves) held.mark.corners = held.from.map((corner, at) => ((held.corner ?? at) === at ? shifted(corner) : corner));
      else view.hold(held.point, pixel);
    }
    if (held?.dragged || this.corners.length) this.redraw();
  }

  release(event) {
    const { view, held } = this;
    if (!held) return;
    const point = view.metres(this.pixel(event)).map((value) => view.rounded(value));
    if (held.dragged && held.moves) {
      this.held = this.queued = null;
      return this.send({ do: "move", key: held.mark.key, corners: held.mark.corners }, true);
    }
    this.letGo();
    if (held.dragged) return;
    if (this.tool !== "look") this.addCorner(point);
    else if (performance.now() - (this.finished ?? -Infinity) < 400) return; // the second half of a double click
    else this.send(held.mark ? { do: "pick", key: held.mark.key } : { do: "ask", corners: [point] });
  }

  // End a drag with nothing moved.
  letGo() {
    const { held, queued } = this;
    if (held?.mark) held.mark.corners = held.from;
    this.held = this.queued = null;
    if (queued) this.take(queued);
    this.redraw();
  }

  // A click on the last corner ends a line, and one on the first closes a ring.
  addCorner(point) {
    const isAt = (corner) => corner && Math.hypot(corner[0] - point[0], corner[1] - point[1]) * this.view.scale < 2 * SLIP;
    const ends = isAt(this.corners.at(-1)) || (RINGS.has(this.tool) && isAt(this.corners[0]));
    if (!ends) this.corners.push(point);
    if (ends || this.corners.length === TOOLS[this.tool][3]) {
      this.finished = performance.now();
      this.finish();
    }
  }

  wheel(event) {
    event.preventDefault();
    this.view.zoom(Math.exp(-Math.max(Math.min(event.deltaY * (event.deltaMode ? 30 : 1), 200), -200) / 500), this.pixel(event));
    this.redraw();
  }

  key(event) {
    if (event.target !== this.sheet || event.ctrlKey || event.metaKey) return;
    const pan = (east, north) => () => this.view.hold([this.view.x, this.view.y], [this.view.width / 2 - 60 * east, this.view.height / 2 + 60 * north]);
    const act = {
      Escape: () => (this.letGo(), this.choose("look")),
      Enter: () => this.finish(),
      Backspace: () => this.corners.pop(),
      "+": () => this.view.zoom(1.6),
      "-": () => this.view.zoom(1 / 1.6),
      ArrowLeft: pan(-1, 0),
      ArrowRight: pan(1, 0),
      ArrowUp: pan(0, 1),
      ArrowDown: pan(0, -1),
    }[event.key];
    if (!act) return;
    event.preventDefault();
    act();
    this.redraw();
  }
}

export default function ({ parentElement, data, setTriggerValue }) {
  parentElement.bench ??= new Bench(parentElement);
  parentElement.bench.report = setTriggerValue;
  parentElement.bench.take(data);
}
