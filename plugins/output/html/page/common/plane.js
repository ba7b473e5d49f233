/**
 * Where a value falls among ascending points: the index below it, plus the fraction of the way to the next.
 * @type {(points: ArrayLike<number>, value: number) => number} NaN outside them
 */
function placeAmong(points, value) {
  let [low, high] = [0, points.length - 1];
  if (!(value >= points[low] && value <= points[high])) return NaN;
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (points[middle] <= value) low = middle;
    else high = middle;
  }
  return low + Math.min(1 - 1e-9, (value - points[low]) / (points[high] - points[low]));
}

/** Two axes of a grid as they lie in space: r and phi as a disk or an annulus, any others as a rectangle. */
class Plane {
  /**
   * @param {GridAxis} first
   * @param {GridAxis} second
   */
  constructor(first, second) {
    this.axes = [first, second];
    this.isPolar = first.name === 'r' && second.name === 'phi';
    const radius = first.window[1];
    [this.x, this.y] = this.isPolar ? ['x', 'y'].map(title => ({title, domain: [-radius, radius]})) :
                                      this.axes.map(axis => ({title: axisTitle(axis), domain: axis.window}));
    const ratio = (this.y.domain[1] - this.y.domain[0]) / (this.x.domain[1] - this.x.domain[0]);
    const hasLengths = this.isPolar || !this.axes.some(axis => axis.name === 'phi' || axis.name === 't');
    this.isToScale = hasLengths && ratio >= 0.2 && ratio <= 5;
    this.width = Math.round(this.isToScale ? Math.min(380, 340 / ratio) : 380);
    this.height = Math.round(this.isToScale ? this.width * ratio : 280);
  }

  /** @type {(across: number, up: number) => [number, number]} x and y, from fractions of the plot */
  position(across, up) {
    const between = ({domain}, fraction) => domain[0] + fraction * (domain[1] - domain[0]);
    return [between(this.x, across), between(this.y, up)];
  }

  /** @type {(first: number, second: number) => [number, number]} from the top left, for values of the two axes */
  pixelOf(first, second) {
    const [x, y] = this.isPolar ? [first * Math.cos(second), first * Math.sin(second)] : [first, second];
    return [this.width * fractionAlong(this.x, x), this.height * (1 - fractionAlong(this.y, y))];
  }

  /** @type {(x: number, y: number) => [number, number]} the place on each axis, as from placeAmong */
  locate(x, y) {
    const [first, second] = this.axes;
    if (!this.isPolar) return [placeAmong(first.points, x), placeAmong(second.points, y)];
    const turns = (Math.atan2(y, x) - second.points[0]) / (2 * Math.PI);
    const angle = second.points[0] + 2 * Math.PI * (turns - Math.floor(turns));
    return [placeAmong(first.points, Math.hypot(x, y)), placeAmong(second.points, angle)];
  }

  /**
   * Interpolates linearly along both axes; NaN outside the domain.
   * @type {(values: Float64Array, origin: number, first: number, second: number) => number}
   */
  interpolate(values, origin, first, second) {
    if (Number.isNaN(first + second)) return NaN;
    const [i, j] = [Math.floor(first), Math.floor(second)];
    const [along, over] = [this.axes[0].stride, this.axes[1].stride];
    const corner = origin + i * along + j * over;
    const near = values[corner] + (first - i) * (values[corner + along] - values[corner]);
    const far = values[corner + over] + (first - i) * (values[corner + over + along] - values[corner + over]);
    return near + (second - j) * (far - near);
  }

  /**
   * Returns a function that interpolates angles as points on a circle, since their numbers jump.
   * @type {(angles: Float64Array, origin: number) => (first: number, second: number) => number}
   */
  angleInterpolant(angles, origin) {
    const [sines, cosines] = [angles.map(Math.sin), angles.map(Math.cos)];
    return (first, second) =>
      Math.atan2(this.interpolate(sines, origin, first, second), this.interpolate(cosines, origin, first, second));
  }

  /** @type {(values: Float64Array, origin: number, colours: Colours) => Chart} origin is the plane's first value */
  chart(values, origin, colours) {
    const {x, y, width, height} = this;
    return {x, y, width, height, picture: {canvas: this.paint(values, origin, colours), colours}};
  }

  /** @type {(values: Float64Array, origin: number, colours: Colours) => HTMLCanvasElement} */
  paint(values, origin, {scheme, domain: [least, most], isCyclic}) {
    const [width, height] = [2 * this.width, 2 * this.height];  // fine enough to print
    this.pixelPlaces ??= this.locatePixels(width, height);
    const palette = paletteOf(scheme);
    const valueAt = isCyclic ? this.angleInterpolant(values, origin) :
                               (first, second) => this.interpolate(values, origin, first, second);
    const image = new ImageData(width, height);
    const pixels = new Uint32Array(image.data.buffer);
    for (let p = 0; p < pixels.length; ++p) {
      const value = valueAt(this.pixelPlaces[2 * p], this.pixelPlaces[2 * p + 1]);
      if (!Number.isFinite(value)) continue;
      pixels[p] = palette[Math.max(0, Math.min(255, Math.round(255 * (value - least) / (most - least))))];
    }
    const canvas = element('canvas', {width, height});
    canvas.getContext('2d').putImageData(image, 0, 0);
    return canvas;
  }

  /** @type {(width: number, height: number) => Float64Array} two places a pixel, row by row from the top */
  locatePixels(width, height) {
    const places = new Float64Array(2 * width * height);
    for (let p = 0; p < width * height; ++p) {
      const [x, y] = this.position((p % width + 0.5) / width, 1 - (Math.floor(p / width) + 0.5) / height);
      [places[2 * p], places[2 * p + 1]] = this.locate(x, y);
    }
    return places;
  }

  /**
   * The part of a vector that lies in the plane, along x and y. Scaled up, mere round-off would look like a flow.
   * @type {(vector: Quantity['vector'], frame: number, origin: number) =>
   *        {at: (x: number, y: number) => [number, number], roundOff: number}}
   */
  flowOf(vector, frame, origin) {
    const parts = this.axes.map(axis => vector.find(part => part.direction === axis.direction)?.at(frame));
    const at = (x, y) => {
      const place = this.locate(x, y);
      const [a, b] = parts.map(values => values ? this.interpolate(values, origin, ...place) : 0);
      const turn = this.isPolar ? Math.atan2(y, x) : 0;
      return [a * Math.cos(turn) - b * Math.sin(turn), a * Math.sin(turn) + b * Math.cos(turn)];
    };
    return {at, roundOff: 1e-9 * extent(vector.flatMap(part => extent(part.at(frame)).map(Math.abs)))[1]};
  }

  /**
   * That part, on a coarse lattice.
   * @type {(vector: Quantity['vector'], frame: number, origin: number) => Chart['arrows']}
   */
  arrows(vector, frame, origin) {
    const spacing = 26;
    const {at, roundOff} = this.flowOf(vector, frame, origin);
    const [columns, rows] = [this.width, this.height].map(pixels => Math.round(pixels / spacing));
    const arrows = indices(columns * rows).map(k => {
      const [x, y] = this.position((k % columns + 0.5) / columns, (Math.floor(k / columns) + 0.5) / rows);
      const [right, up] = at(x, y);
      return {x, y, right, up};
    });
    const lengthOf = arrow => Math.hypot(arrow.right, arrow.up);
    const longest = extent(arrows.map(lengthOf))[1];
    const scale = 0.85 * spacing / longest;
    return arrows.filter(arrow => lengthOf(arrow) > Math.max(0.05 * longest, roundOff))
        .map(arrow => ({...arrow, right: scale * arrow.right, up: scale * arrow.up}));
  }
}
