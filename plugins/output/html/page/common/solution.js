/**
 * @typedef {Object} GridAxis
 * @property {string} name
 * @property {number} direction
 * @property {Float64Array} points
 * @property {number} stride
 * @property {[boolean, boolean]} isInfinite at each end
 * @property {[number, number]} window the part worth drawing
 *
 * @typedef {Object} Quantity
 * @property {string} name
 * @property {(frame: number) => Float64Array} at
 * @property {Quantity} [error]
 * @property {{direction: number, at: Quantity['at']}[]} [vector] the components of its field, if that is a vector
 * @property {Quantity[]} [parts] the real and the imaginary part, if this is their modulus
 * @property {boolean} [isPhase]
 */

/** The grid, and what can be drawn on it at each time. */
class Solution {
  /** @param {Object} data the grid from layout.cpp, and frames */
  constructor(data) {
    this.times = data.frames.map(frame => frame.time);
    const frames = data.frames.map(frame => frame.components.map(unpack));
    let slot = 0;
    const fields = data.fields.map(field => ({...field, components: field.components.map(component => {
      const own = slot++;
      return {...component, at: frame => frames[frame][own]};
    })}));
    for (const field of fields) field.error = fields.find(other => other.errorOf === field.name);
    const solved = fields.filter(field => !field.errorOf);
    /** @type {Quantity[]} */
    this.quantities = solved.flatMap((field, f) => {
      if (isImaginaryPart(field, solved[f - 1])) return [];
      return isImaginaryPart(solved[f + 1], field) ? complexQuantitiesOf(field, solved[f + 1]) : quantitiesOf(field);
    });

    let stride = 1;
    /** @type {GridAxis[]} in the order x, y, z or r, phi, z */
    this.axes = [...data.axes].reverse().map(axis => {
      const points = unpack(axis.points);
      const own = {...axis, points, stride};
      stride *= points.length;
      return {...own, window: this.windowOf(own)};
    }).sort((a, b) => a.direction - b.direction);
  }

  /** @type {(quantity: Quantity) => [number, number]} */
  extentOverTime(quantity) {
    return quantity.extent ??= extent(this.times.flatMap((_, frame) => extent(quantity.at(frame))));
  }

  /**
   * An infinite axis has points very far out. It is cut a little beyond where the solution settles.
   * @type {(axis: GridAxis) => [number, number]}
   */
  windowOf({points, stride, isInfinite}) {
    const last = points.length - 1;
    if (!isInfinite.includes(true)) return [points[0], points[last]];
    const settlesAt = end => {
      const unsettled = new Set();
      for (const quantity of this.quantities.filter(one => !one.isPhase)) {
        const [least, most] = this.extentOverTime(quantity);
        this.times.forEach((_, frame) => quantity.at(frame).forEach((value, p, values) => {
          const i = Math.floor(p / stride) % points.length;
          if (Math.abs(value - values[p + (end - i) * stride]) > 0.005 * (most - least)) unsettled.add(i);
        }));
      }
      return unsettled.size === 0 ? end : end === 0 ? extent(unsettled)[0] - 1 : extent(unsettled)[1] + 1;
    };
    const [from, to] = [0, last].map((end, side) => points[isInfinite[side] ? settlesAt(end) : end]);
    const margin = 0.2 * (to - from);
    return margin > 0 ? [Math.max(points[0], from - margin), Math.min(points[last], to + margin)] :
                        [points[0], points[last]];
  }
}

/** @type {(field: Object) => Quantity} */
function magnitudeOf({name, components}) {
  const at = frame => {
    const parts = components.map(component => component.at(frame));
    return parts[0].map((_, p) => Math.sqrt(parts.reduce((sum, part) => sum + part[p] ** 2, 0)));
  };
  return {name: `|${name}|`, at};
}

/**
 * A field's components and, first, a vector's magnitude, each with its error.
 * @type {(field: Object) => Quantity[]}
 */
function quantitiesOf(field) {
  const errorField = field.error;
  const vector = field.isVector ? field.components : undefined;
  const components = field.components.map(({name, at}, c) =>
    ({name, at, vector, error: errorField && {name: `error of ${name}`, at: errorField.components[c].at}}));
  if (!field.isVector) return components;
  const error = errorField && {...magnitudeOf(errorField), name: `|error of ${field.name}|`};
  return [{...magnitudeOf(field), vector, error}, ...components];
}

/** @type {(axis: GridAxis) => string} */
const axisTitle = axis => axis.name === 'phi' ? 'φ' : axis.name;
