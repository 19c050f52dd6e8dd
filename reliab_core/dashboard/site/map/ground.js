// What lies under the marks, painted on a canvas: streets, the plan, people and the zones of risk.

const PEOPLE = "#CC79A7";
const TINTS = [0.04, 0.09, 0.12, 0.14, 0.17]; // of each band of risk, from the lowest
const MOST_TILES = 200;
const KEPT_PICTURES = 400;

class Ground {
  pictures = new Map();

  constructor(canvas, repaint) {
    Object.assign(this, { canvas, repaint, pen: canvas.getContext("2d") });
  }

  // A picture once it has arrived.
  picture(address) {
    if (!this.pictures.has(address)) {
      if (this.pictures.size > KEPT_PICTURES) this.pictures.clear();
      this.pictures.set(address, Object.assign(new Image(), { onload: this.repaint, src: address }));
    }
    const image = this.pictures.get(address);
    return image.complete && image.naturalWidth ? image : null;
  }

  paint(view, { streets, plan, people, zones }) {
    const { canvas, pen } = this;
    const [width, height] = [view.width, view.height].map((side) => Math.round(side * devicePixelRatio));
    if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
    pen.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
    pen.clearRect(0, 0, view.width, view.height);
    if (streets) this.streets(view, streets);
    const image = plan && this.picture(plan.address);
    pen.globalAlpha = streets ? 0.6 : 1;
    if (image) pen.drawImage(image, ...view.rectangle(plan.box));
    this.people(view, people);
    zones.forEach((layer, at) => this.zones(view, layer, zones[at + 1]));
  }

  streets(view, { address, near, at, east, north }) {
    const level = Math.min(Math.max(Math.round(Math.log2(view.scale / Math.hypot(...east) / 256)), 0), 19);
    const count = 2 ** level;
    const corners = [[0, 0], [view.width, 0], [0, view.height], [view.width, view.height]].map((pixel) => {
      const [x, y] = view.metres(pixel);
      return [0, 1].map((axis) => count * (at[axis] + (x - near[0]) * east[axis] + (y - near[1]) * north[axis]));
    });
    const [columns, rows] = [0, 1].map((axis) => {
      const values = corners.map((corner) => Math.floor(corner[axis]));
      return Array.from({ length: Math.max(...values) - Math.min(...values) + 1 }, (_, n) => Math.min(...values) + n);
    });
    if (columns.length * rows.length > MOST_TILES) return;
    const step = (to, size) => [0, 1].map((axis) => (corners[to][axis] - corners[0][axis]) / size);
    const toTiles = new DOMMatrix([...step(1, view.width), ...step(2, view.height), corners[0][0] - columns[0], corners[0][1] - rows[0]]);
    const { a, b, c, d, e, f } = toTiles.inverse();
    this.pen.save();
    this.pen.globalAlpha = 1;
    this.pen.transform(a, b, c, d, e, f);
    for (const column of columns) {
      for (const row of rows.filter((row) => row >= 0 && row < count)) {
        const tile = address.replace("{z}", level).replace("{x}", (column + count) % count).replace("{y}", row);
        const image = this.picture(tile);
        if (image) this.pen.drawImage(image, column - columns[0], row - rows[0], 1.002, 1.002);
      }
    }
    this.pen.restore();
  }

  outline(view, rings) {
    const path = new Path2D();
    for (const ring of rings) {
      for (let at = 0; at < ring.length; at += 2) path[at ? "lineTo" : "moveTo"](...view.pixels([ring[at], ring[at + 1]]));
    }
    return path;
  }

  people(view, { cells, areas }) {
    const { pen } = this;
    pen.fillStyle = pen.strokeStyle = PEOPLE;
    for (let at = 0; at < cells.length; at += 4) {
      const [across, down] = view.pixels([cells[at], cells[at + 1]]);
      const side = cells[at + 2] * view.scale || 3;
      pen.globalAlpha = cells[at + 2] ? 0.03 + 0.17 * cells[at + 3] : 0.2 + 0.6 * cells[at + 3];
      if (view.shows([across, down], -side)) pen.fillRect(across - side / 2, down - side / 2, side, side);
    }
    pen.lineWidth = 1.5;
    for (const rings of areas) {
      const path = this.outline(view, rings);
      pen.globalAlpha = 0.25;
      pen.fill(path, "evenodd");
      pen.globalAlpha = 1;
      pen.stroke(path);
    }
  }

  // Rings are closed along the edge of their map, so the edge is cut off. So is what a finer map covers.
  zones(view, { box, levels }, finer) {
    const { pen } = this;
    const inset = (sides) => view.rectangle(sides).map((value, at) => value + (at < 2 ? 2 : -4));
    pen.save();
    for (const [sides, isHole] of finer ? [[box, false], [finer.box, true]] : [[box, false]]) {
      const frame = new Path2D();
      frame.rect(...inset(sides).map(Math.round));
      if (isHole) frame.rect(0, 0, view.width, view.height);
      pen.clip(frame, "evenodd");
    }
    pen.lineJoin = "round";
    pen.lineWidth = 2.2;
    const paths = levels.map(({ rings }) => this.outline(view, rings));
    levels.forEach(({ colour }, rank) => {
      const band = new Path2D(paths[rank]);
      if (paths[rank + 1]) band.addPath(paths[rank + 1]);
      pen.fillStyle = pen.strokeStyle = colour;
      pen.globalAlpha = TINTS[rank];
      pen.fill(band, "evenodd");
      pen.globalAlpha = 1;
      pen.stroke(paths[rank]);
    });
    pen.restore();
  }
}
