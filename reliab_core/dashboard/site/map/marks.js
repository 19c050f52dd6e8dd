// What can be picked and dragged, and the words on the map, as SVG. Names are only ever set as text.

const SYMBOLS = {
  source: "M0,-8 8,0 0,8 -8,0Z",
  equipment: "M-5.5,-5.5h11v11h-11Z",
  place: "M0,-10 2.9,-3.5 9.5,-3.1 4.6,1.5 5.9,8.1 0,4.8 -5.9,8.1 -4.6,1.5 -9.5,-3.1 -2.9,-3.5Z",
  people: "M-3,0a3,3 0 1 0 6,0a3,3 0 1 0 -6,0Z",
  corner: "M-5,0a5,5 0 1 0 10,0a5,5 0 1 0 -10,0Z",
  point: "M-7,0a7,7 0 1 0 14,0a7,7 0 1 0 -14,0M0,-12V-3M0,3V12M-12,0H-3M3,0H12",
  peak: "M-5,-5 5,5M-5,5 5,-5",
};
const RINGS = new Set(["fence", "area"]);
const MOST_LABELS = 40;
const MOST_CORNERS = 200;

function shape(parent, tag, attributes, text) {
  const element = parent.appendChild(document.createElementNS("http://www.w3.org/2000/svg", tag));
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  if (text) element.textContent = text;
  return element;
}

// The font's own raised digits are too small to tell apart, and here they are the figure that matters.
function withExponent(element, text, make) {
  const [, base, raised] = text.match(/^(.*?)((?<=10)⁻?[⁰¹²³⁴-⁹]+)?$/s);
  element.append(base);
  if (raised) make(element).textContent = raised.normalize("NFKC");
  return element;
}

function through(view, corners, kind) {
  return `M${corners.map((corner) => view.pixels(corner)).join(" ")}${RINGS.has(kind) ? "Z" : ""}`;
}

class Marks {
  placed = []; // [element, how to put it in a view]

  constructor(svg) {
    [this.fixed, this.words, this.drawn] = [0, 1, 2].map(() => shape(svg, "g", {}));
    this.ruler = document.createElement("canvas").getContext("2d");
    this.family = getComputedStyle(svg).fontFamily;
  }

  // Make the elements anew. Points go last, so that a line never covers one.
  build({ marks, picked, point, peak }) {
    this.fixed.replaceChildren();
    this.placed = [];
    const symbol = (name, attributes, where, size = () => 1) => {
      const element = shape(this.fixed, "path", { d: SYMBOLS[name], ...attributes });
      this.placed.push([element, (view) => ["transform", `translate(${view.pixels(where())}) scale(${size(view)})`]]);
      return element;
    };
    const crowded = (view) => (marks.length > 150 ? Math.min(Math.max(view.scale, 0.5), 1) : 1);
    const lines = marks.filter((mark) => mark.corners.length > 1);
    for (const mark of [...lines, ...marks.filter((mark) => mark.corners.length === 1)]) {
      const look = `${mark.kind}${mark.key === picked ? " picked" : ""}`;
      const line = (attributes) => {
        const element = shape(this.fixed, "path", attributes);
        this.placed.push([element, (view) => ["d", through(view, mark.corners, mark.kind)]]);
        return element;
      };
      if (mark.corners.length > 1) line({ class: `line ${look}` });
      const element =
        mark.corners.length > 1
          ? line({ class: `grip ${look}` })
          : symbol(mark.kind, { class: `mark ${look}` }, () => mark.corners[0], crowded);
      shape(Object.assign(element, { mark }), "title", {}, mark.name || "People");
    }
    for (const mark of lines.filter(({ key, corners }) => key === picked && corners.length <= MOST_CORNERS)) {
      mark.corners.forEach((_, corner) => Object.assign(symbol("corner", { class: "corner" }, () => mark.corners[corner]), { mark, corner }));
    }
    if (peak) symbol("peak", { class: "sign" }, () => peak);
    if (point) symbol("point", { class: "sign" }, () => point);
  }

  place(view, data, sketch) {
    for (const [element, how] of this.placed) element.setAttribute(...how(view));
    this.label(view, data);
    this.drawn.replaceChildren();
    if (!sketch?.corners.length) return;
    shape(this.drawn, "path", { class: "sketch", d: through(view, sketch.corners, sketch.tool) });
    for (const corner of sketch.corners) {
      shape(this.drawn, "path", { class: "sketch", d: SYMBOLS.corner, transform: `translate(${view.pixels(corner)})` });
    }
  }

  // Words go where they cover no others: the picked mark first, then places, contours and sources.
  label(view, { marks, picked, zones, peak, point }) {
    this.words.replaceChildren();
    const points = marks.filter(({ kind, corners }) => kind !== "people" && corners.length === 1);
    const signs = [...points.map(({ corners }) => corners[0]), peak, point].filter(Boolean);
    const taken = signs.map((sign) => view.pixels(sign)).map(([x, y]) => [x - 7, y - 7, x + 7, y + 7]);
    const write = (text, look, spots) => {
      this.ruler.font = `${look === "place" || look === "level" ? "bold " : ""}13px ${this.family}`;
      const { width } = this.ruler.measureText(text.normalize("NFKC"));
      for (const [x, y] of spots(width)) {
        const box = [x, y - 8, x + width, y + 8];
        if (!view.shows([x, y], 4) || x + width > view.width - 4 || y < 44 || y > view.height - 38) continue;
        if (taken.some((other) => other[0] < box[2] && box[0] < other[2] && other[1] < box[3] && box[1] < other[3])) continue;
        taken.push(box);
        const element = shape(this.words, "text", { x, y: y + 4.5, class: look });
        return withExponent(element, text, (parent) => shape(parent, "tspan", { dy: -4.5 }));
      }
    };
    const name = (mark) => {
      const [x, y] = view.pixels(mark.corners[Math.floor(mark.corners.length / 2)]);
      if (this.words.childElementCount >= MOST_LABELS || !view.shows([x, y])) return;
      const beside = (width) => [[x + 11, y], [x - 11 - width, y], [x - width / 2, y - 17], [x - width / 2, y + 17], [x, y - 17], [x, y + 17], [x - width, y - 17]];
      write(`${mark.name}${mark.note && `: ${mark.note}`}`, mark.kind, beside);
    };
    marks.filter(({ key, kind }) => key === picked || kind === "place").forEach(name);
    for (const { name: level } of zones[0]?.levels.toReversed() ?? []) {
      const onContour = ({ box, levels }, at) =>
        levels.find((other) => other.name === level).rings.flatMap((ring) => {
          const spots = Array.from({ length: Math.ceil(ring.length / 16) }, (_, n) => ring.slice(16 * n, 16 * n + 2));
          const inside = ([x0, y0, x1, y1], [x, y]) => x > x0 + 0.1 && x < x1 - 0.1 && y > y0 + 0.1 && y < y1 - 0.1;
          return spots.filter((spot) => inside(box, spot) && !(zones[at + 1] && inside(zones[at + 1].box, spot)));
        });
      const spots = zones.flatMap(onContour).map((spot) => view.pixels(spot));
      write(level, "level", (width) => spots.sort((a, b) => b[1] - a[1]).map(([x, y]) => [x - width / 2, y]));
    }
    const few = points.filter(({ corners }) => view.shows(view.pixels(corners[0]))).length <= MOST_LABELS;
    if (few) marks.filter(({ key, kind }) => key !== picked && (kind === "source" || kind === "equipment")).forEach(name);
  }
}
