/** The controls that all figures of the fields share. */
class Viewpoint {
  /**
   * @param {Solution} solution
   * @param {Object} data from solution.cpp
   */
  constructor(solution, data) {
    const {times} = solution;
    const spectrum = data.times === 'modes' && unpackSpectrum(data.result.spectrum, '');
    const describeMode = i => `${i}, eigenvalue ${formatComplex(spectrum.real[i], spectrum.imaginary[i])}`;
    const describe = spectrum ? describeMode : time => formatNumber(time, 5);
    this.solution = solution;
    this.isSeries = !spectrum && times.length > 1;
    this.quantity = new Control('menu', 'show', solution.quantities, quantity => quantity.name);
    this.frame = new Control('slider', spectrum ? 'mode' : 't', times, describe, spectrum ? 0 : times.length - 1);
    const hasSlices = solution.axes.length === 3;
    const ranges = [this.isSeries && 'of all times', hasSlices && 'of each slice', 'of the whole field'];
    this.range = new Control('menu', 'scale', ranges.filter(Boolean));
    const solutionCaption = data.isOfMode ? 'The critical mode.' : spectrum ? 'The eigenfunction.' : 'The solution.';
    this.captions = {solution: solutionCaption, error: 'The pointwise error.'};
    const hasVectors = solution.quantities.some(quantity => quantity.vector);
    const lines = hasVectors ? ['to suit the field', 'streamlines', 'arrows', 'contours', 'none'] : ['contours', 'none'];
    this.lines = new Control('menu', 'lines', solution.axes.length > 1 ? lines : ['none']);
    this.controls = [this.quantity, this.lines, this.range, this.frame];
    this.moment = () => data.times === 'steady' ? '' : (spectrum ? 'mode ' : 't = ') + describe(this.frame.value);
    if (this.isSeries) addPlayButton(this.frame);
  }

  /** @type {(quantity: Quantity, isInSlice?: (point: number) => boolean) => [number, number]} */
  extentOf(quantity, isInSlice) {
    if (quantity.isPhase) return phaseColours.domain;
    if (this.range.value === 'of all times') return this.solution.extentOverTime(quantity);
    const values = quantity.at(this.frame.index);
    const whole = extent(values);
    if (this.range.value !== 'of each slice') return whole;
    // On a slice where the field is constant, its own range would show only round-off.
    const own = extent(values.filter((_, point) => isInSlice(point)));
    return own[1] - own[0] > 1e-6 * (whole[1] - whole[0]) ? own : whole;
  }

  /**
   * The solution and, if it is known, its error: each a name and what to draw now.
   * @returns {[string, () => Quantity][]}
   */
  get subjects() {
    const withError = this.solution.quantities.find(quantity => quantity.error);
    const solution = ['solution', () => this.quantity.value];
    return withError ? [solution, ['error', () => this.quantity.value.error ?? withError.error]] : [solution];
  }
}

/** @type {(axes: GridAxis[]) => string} */
function cutRemark(axes) {
  return axes.filter(axis => axis.isInfinite.includes(true))
      .map(axis => ` The ${axis.name} axis is infinite, and is cut where the solution has settled.`).join('');
}

/** @type {(section: HTMLElement, viewpoint: Viewpoint) => void} on one axis */
function addProfiles(section, viewpoint) {
  const [axis] = viewpoint.solution.axes;
  const reach = new Control('menu', 'range', axis.isInfinite.includes(true) ? ['near', 'every point'] : ['near']);
  section.append(controlBar([reach]));
  for (const [name, chosen] of viewpoint.subjects) {
    addFigure(section, name, {shared: [...viewpoint.controls, reach]}, () => {
      const quantity = chosen();
      const drawn = [quantity, ...(name === 'solution' && quantity.parts || [])];
      const series = drawn.map(one => ({
        label: drawn.length > 1 ? one.name : '',
        line: outline(Array.from(one.at(viewpoint.frame.index), (y, i) => ({x: axis.points[i], y}))),
      }));
      const range = extent(drawn.flatMap(one => viewpoint.extentOf(one)));
      const isNear = reach.value === 'near';
      return {
        chart: {x: {title: axisTitle(axis), ...(isNear ? {domain: axis.window} : {type: 'symlog'})},
                y: {title: quantity.name, domain: widened(range, 0.05)}, title: viewpoint.moment(), series},
        caption: viewpoint.captions[name] + (isNear ? cutRemark([axis]) : ''),
      };
    });
  }
}

/** @type {(section: HTMLElement, viewpoint: Viewpoint) => void} one axis against time */
function addHistory(section, {solution, quantity}) {
  const [axis] = solution.axes;
  const size = axis.points.length;
  const plane = new Plane(axis, {name: 't', points: solution.times, stride: size, window: extent(solution.times)});
  addFigure(section, 'history', {shared: [quantity]}, () => {
    const values = new Float64Array(size * solution.times.length);
    solution.times.forEach((_, frame) => values.set(quantity.value.at(frame), frame * size));
    const colours = quantity.value.isPhase ? phaseColours : coloursFor(extent(values));
    return {
      chart: {...plane.chart(values, 0, colours), title: quantity.value.name},
      caption: `The whole evolution, from ${counted(solution.times.length, 'snapshot')}.`,
    };
  });
}

/**
 * The lines over a picture. A scalar takes its streamlines or arrows from the first vector field.
 * @type {(viewpoint: Viewpoint, plane: Plane, origin: number, colours: Colours) => Overlay}
 */
function overlayOf({solution, quantity: {value: quantity}, frame: {index: frame}, lines}, plane, origin, colours) {
  // Along phi, a step on the page is no length, so a line would not follow the flow.
  const hasLengths = plane.isPolar || plane.axes.every(axis => axis.name !== 'phi');
  const kind = lines.value === 'to suit the field' ? (quantity.vector ? 'streamlines' : 'contours') : lines.value;
  // Every contour of a phase would also run along its jump.
  if (kind === 'none' || (kind === 'contours' && quantity.isPhase)) return {remark: ''};
  if (kind === 'contours') return contoursOver(plane, quantity.at(frame), origin, colours);
  const vector = quantity.vector ?? solution.quantities.find(other => other.vector).vector;
  if (kind === 'streamlines' && hasLengths) return streamlinesOver(plane, vector, frame, origin);
  const arrows = plane.arrows(vector, frame, origin);
  return {arrows, remark: arrows.length > 0 ? ' Arrows show the part of the vector in this plane.' : ''};
}

/**
 * Adds the solution and its error on a plane.
 * @param {HTMLElement} section
 * @param {Viewpoint} viewpoint
 * @param {Plane} plane
 * @param {GridAxis} [across] the third axis, along which a slider moves the plane
 */
function addPlane(section, viewpoint, plane, across) {
  const sliders = [];
  if (across) {
    const middle = across.name === 'phi' ? 0 : placeAmong(across.points, (across.window[0] + across.window[1]) / 2);
    sliders.push(new Control('slider', axisTitle(across), [...across.points], formatNumber, Math.round(middle)));
    section.append(controlBar(sliders));
  }
  const shared = [...viewpoint.controls, ...sliders];
  for (const [name, chosen] of viewpoint.subjects) {
    addFigure(section, across ? `${name}-across-${across.name}` : name, {shared}, () => {
      const quantity = chosen();
      const frame = viewpoint.frame.index;
      const origin = across ? sliders[0].index * across.stride : 0;
      const isInSlice = point => Math.floor(point / across.stride) % across.points.length === sliders[0].index;
      const colours = quantity.isPhase ? phaseColours : coloursFor(viewpoint.extentOf(quantity, isInSlice));
      const place = across ? `${axisTitle(across)} = ${formatNumber(sliders[0].value)}` : '';
      const {remark, ...overlay} = name === 'solution' ? overlayOf(viewpoint, plane, origin, colours) : {remark: ''};
      const title = [quantity.name, place, viewpoint.moment()].filter(Boolean).join(', ');
      return {
        chart: {...plane.chart(quantity.at(frame), origin, colours), ...overlay, title},
        caption: viewpoint.captions[name] + remark +
            (plane.isToScale ? '' : ' The axes are not to scale.') + cutRemark(plane.axes),
      };
    });
  }
}

/** @param {Object} data from solution.cpp */
function addFields(data) {
  if (data.frames.length === 0 || data.fields.length === 0) return;
  const viewpoint = new Viewpoint(new Solution(data), data);
  const {axes} = viewpoint.solution;
  const isCritical = data.isOfMode || (data.result.onset && data.times === 'modes' && data.frames.length === 1);
  const heading = isCritical ? 'Critical mode' : data.times === 'modes' ? 'Eigenfunctions' : 'Solution';
  if (data.frames.length < data.framesWritten) {
    addParagraph(data.times === 'modes' ? `This page holds the first ${counted(data.frames.length, 'eigenfunction')}.` :
        `This page holds ${data.frames.length} of ${counted(data.framesWritten, 'snapshot')}.`);
  }
  document.body.append(controlBar(viewpoint.controls));
  if (axes.length === 1) {
    const section = addSection(heading);
    addProfiles(section, viewpoint);
    if (viewpoint.isSeries) addHistory(section, viewpoint);
  } else if (axes.length === 2) {
    addPlane(addSection(heading), viewpoint, new Plane(...axes));
  } else {
    for (const across of [...axes].reverse()) {
      const plane = new Plane(...axes.filter(axis => axis !== across));
      addPlane(addSection(`${heading} at constant ${axisTitle(across)}`), viewpoint, plane, across);
    }
  }
}
