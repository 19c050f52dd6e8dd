// The four scripts of this folder are joined into one module, in the order that workbench.py gives.
// This one: which part of the site is in view. Metres run east and north, and pixels right and down.

const LEAST_SCALE = 0.002; // pixels a metre
const MOST_SCALE = 20;

class View {
  x = 0;
  y = 0;
  scale = 1;
  width = 0;
  height = 0;

  pixels([x, y]) {
    return [this.width / 2 + (x - this.x) * this.scale, this.height / 2 - (y - this.y) * this.scale];
  }

  metres([across, down]) {
    return [this.x + (across - this.width / 2) / this.scale, this.y - (down - this.height / 2) / this.scale];
  }

  // A length with no more digits than a pixel can tell.
  rounded(length) {
    return Number(length.toFixed(this.scale > 2 ? 1 : 0));
  }

  // Left, top, width and height in pixels.
  rectangle([x0, y0, x1, y1]) {
    return [...this.pixels([x0, y1]), (x1 - x0) * this.scale, (y1 - y0) * this.scale];
  }

  shows([across, down], margin = 0) {
    return across > margin && down > margin && across < this.width - margin && down < this.height - margin;
  }

  fit([x0, y0, x1, y1]) {
    [this.x, this.y] = [(x0 + x1) / 2, (y0 + y1) / 2];
    this.scale = Math.min(Math.max(Math.min(this.width / (x1 - x0), this.height / (y1 - y0)), LEAST_SCALE), MOST_SCALE);
  }

  // A larger window shows the same ground larger.
  resize(width, height) {
    this.scale *= this.width ? Math.sqrt((width * height) / (this.width * this.height)) : 1;
    Object.assign(this, { width, height });
  }

  // Bring a point of the site under a pixel.
  hold(point, pixel) {
    const now = this.metres(pixel);
    this.x += point[0] - now[0];
    this.y += point[1] - now[1];
  }

  zoom(factor, pixel = [this.width / 2, this.height / 2]) {
    const point = this.metres(pixel);
    this.scale = Math.min(Math.max(this.scale * factor, LEAST_SCALE), MOST_SCALE);
    this.hold(point, pixel);
  }

  // The longest round length that fits in some pixels.
  bar(pixels) {
    const decade = 10 ** Math.floor(Math.log10(pixels / this.scale));
    return decade * [5, 2, 1].find((times) => times * decade * this.scale <= pixels * 1.000001);
  }
}
