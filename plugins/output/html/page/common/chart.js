/**
 * @typedef {{x: number, y: number, tip?: string}} Point
 *
 * @typedef {Object} Series
 * @property {string} label for the legend; none if empty
 * @property {Point[]} [markers]
 * @property {Point[]} [line]
 * @property {Point[]} [fit] drawn dashed
 * @property {Point[]} [level] drawn dotted
 * @property {{points: Point[], isDashed: boolean}[]} [stretches] separate pieces of one curve
 *
 * @typedef {Object} Chart
 * @property {Axis} x
 * @property {Axis} y
 * @property {string} [title]
 * @property {Series[]} [series]
 * @property {Point[]} [notes] each tip is written at its place
 * @property {{canvas: HTMLCanvasElement, colours?: Colours}} [picture] fills the plot
 * @property {{x: number, y: number, right: number, up: number}[]} [arrows] their extents are in pixels
 * @property {Object<string, Trace[]>} [traces] lines over the picture, by the name of their kind
 * @property {number} [width]
 * @property {number} [height]
 *
 * @typedef {{arrows?: Chart['arrows'], traces?: Chart['traces'], remark: string}} Overlay
 *
 * @typedef {{scheme: string, domain: [number, number], isCyclic?: boolean}} Colours
 */

// Okabe and Ito's colours, less yellow. Shapes and dashes tell the series apart in grey too.
const seriesColours = ['#0072b2', '#d55e00', '#009e73', '#cc79a7', '#000000', '#e69f00', '#56b4e9'];
const seriesShapes = ['circle', 'square', 'triangle-up', 'diamond', 'triangle-down', 'cross', 'triangle-right',
                      'triangle-left'];
const seriesDashes = [[1, 0], [7, 3], [2, 2], [8, 2, 2, 2]];

const chartStyle = {
  background: 'white',
  axis: {labelFontSize: 12, titleFontSize: 13, titleFontWeight: 'normal', titlePadding: 8, gridColor: '#ebebeb',
         tickColor: '#333', domain: false, labelLimit: 260, labelSeparation: 6},
  legend: {labelFontSize: 12, labelLimit: 480},
  title: {fontSize: 13, fontWeight: 'normal', limit: 520},
};

/** @type {(name: 'x'|'y', axis: Axis, ticks: number[]|undefined, pixels: number, grid: boolean) => Object} */
function axisSpec(name, axis, ticks, pixels, grid) {
  const isPoint = axis.type === 'point';
  const isDecades = ticks?.every(tick => /^-?[01]e/.test(tick.toExponential()));
  const text = isPoint ? {scale: `${name}Labels`, field: 'value'} :
                         {signal: isDecades ? 'decadeLabel(datum.value)' : 'tickLabel(datum.value)'};
  const isCrowded = isPoint && name === 'x' && axis.labels.join('').length > 55;
  return {
    scale: name, orient: name === 'x' ? 'bottom' : 'left', title: axis.title, grid, values: ticks,
    tickCount: ticks ? 30 : Math.max(2, Math.round(pixels / 65)), labelOverlap: !isPoint && 'greedy',
    ...(axis.isWhole && {tickMinStep: 1}),
    ...(isCrowded && {labelAngle: -30, labelAlign: 'right'}), encode: {labels: {update: {text}}},
  };
}

/** @type {(hasMarkers: boolean, markerSize: number) => Object[]} */
function seriesMarks(hasMarkers, markerSize) {
  const place = {x: {scale: 'x', field: 'x'}, y: {scale: 'y', field: 'y'}};
  const bySeries = scale => ({scale, field: 'series'});
  const lines = (part, width, strokeDash) => ({
    type: 'group', clip: true, from: {facet: {name: 'one', data: part, groupby: ['series', 'piece']}},
    encode: {enter: {width: {signal: 'width'}, height: {signal: 'height'}}},
    marks: [{type: 'line', name: `${part}s`, from: {data: 'one'}, aria: false,
             encode: {enter: {...place, stroke: bySeries('colour'), strokeWidth: {value: width}, strokeDash}}}],
  });
  return [
    lines('level', 1.5, {value: [1.5, 3]}),
    hasMarkers ? lines('line', 1, {value: [1, 0]}) : lines('line', 1.7, bySeries('dash')),
    lines('solid', 1.7, {value: [1, 0]}),
    lines('dashed', 1.7, {value: [5, 4]}),
    lines('fit', 2, {value: [6, 4]}),
    {type: 'symbol', name: 'points', from: {data: 'markers'}, aria: false,
     encode: {enter: {...place, shape: bySeries('shape'), stroke: bySeries('colour'), fill: bySeries('colour'),
                      fillOpacity: {value: 0.25}, strokeWidth: {value: 1.2}, size: {value: markerSize},
                      tooltip: {field: 'tip'}}}},
    {type: 'text', name: 'labels', from: {data: 'notes'},
     encode: {enter: {...place, text: {field: 'tip'}, align: {value: 'right'}, dy: {value: -9},
                      fontSize: {value: 11}, fontStyle: {value: 'italic'}, fill: {value: '#444'}}}},
  ];
}

/** @type {(labelled: number[], hasMarkers: boolean) => Object} */
function seriesLegend(labelled, hasMarkers) {
  const byValue = scale => ({scale, field: 'value'});
  const symbol = hasMarkers ? {shape: byValue('shape'), fill: byValue('colour'), fillOpacity: {value: 0.25}} :
                              {shape: {value: 'stroke'}, strokeDash: byValue('dash'), size: {value: 600}};
  return {stroke: 'colour', orient: 'bottom', direction: 'vertical', values: labelled, symbolSize: 60, offset: 10,
          encode: {labels: {update: {text: byValue('label')}}, symbols: {update: symbol}}};
}

/** @type {(spec: Object, picture: Chart['picture']) => void} */
function addPicture(spec, {canvas, colours}) {
  spec.data.push({name: 'canvas', values: [{canvas}]});
  spec.marks.unshift({
    type: 'image', name: 'picture', from: {data: 'canvas'},
    encode: {enter: {image: {field: 'canvas'}, width: {signal: 'width'}, height: {signal: 'height'},
                     aspect: {value: false}}},
  });
  if (!colours) return;
  spec.scales.push({name: 'shade', type: 'linear', zero: false, domain: colours.domain,
                    range: {scheme: colours.scheme}, interpolate: 'rgb'});
  spec.legends.push({fill: 'shade', type: 'gradient', gradientLength: Math.max(120, spec.height), gradientThickness: 12,
                     tickCount: 5, offset: 12, encode: {labels: {update: {text: {signal: 'tickLabel(datum.value)'}}}}});
}

/** @type {(spec: Object, arrows: Chart['arrows']) => void} */
function addArrows(spec, arrows) {
  // One path along the x axis, from -1 to 1, which Vega scales to the square root of `size` and turns.
  const values = arrows.map(({x, y, right, up}) =>
    ({x, y, size: right ** 2 + up ** 2, angle: -180 / Math.PI * Math.atan2(up, right)}));
  spec.data.push({name: 'vectors', values});
  for (const [name, colour, width] of [['halos', 'white', 2.6], ['arrows', 'black', 1]]) {
    spec.marks.push({type: 'symbol', name, from: {data: 'vectors'}, aria: false, encode: {enter: {
      x: {scale: 'x', field: 'x'}, y: {scale: 'y', field: 'y'}, size: {field: 'size'}, angle: {field: 'angle'},
      shape: {value: 'M-1,0L1,0M0.4,-0.35L1,0L0.4,0.35'}, stroke: {value: colour}, strokeWidth: {value: width},
      fill: {value: 'transparent'}}}});
  }
}

/** @type {(spec: Object, traces: Chart['traces']) => void} with a pale edge, so that they show on any colour */
function addTraces(spec, traces) {
  const pathOf = lines => lines.map(line => `M${line.map(point => point.map(x => x.toFixed(1))).join('L')}`).join('');
  const mark = (name, lines, colour, width, opacity) => ({
    type: 'path', name, clip: true, aria: false, interactive: false,
    encode: {enter: {path: {value: pathOf(lines)}, stroke: {value: colour}, strokeWidth: {value: width},
                     strokeOpacity: {value: opacity}}},
  });
  spec.marks.push(mark('edges', Object.values(traces).flat(), 'white', 2.2, 0.45),
                  ...Object.entries(traces).map(([name, lines]) => mark(name, lines, 'black', 0.8, 1)));
}

/**
 * The Vega specification of a chart. Users' words enter it only as values, never as field names or expressions.
 * @type {(chart: Chart) => Object}
 */
function chartSpec({x, y, title, series = [], notes = [], picture, arrows, traces, width = 440, height = 300}) {
  const isDrawable = point => fitsAxis(x, point.x) && fitsAxis(y, point.y);
  const gather = part =>
    series.flatMap((one, i) => (one[part] ?? []).filter(isDrawable).map(point => ({...point, series: i})));
  const parts = Object.fromEntries(['markers', 'line', 'fit', 'level'].map(part => [part, gather(part)]));
  for (const part of ['solid', 'dashed']) {
    parts[part] = series.flatMap(({stretches = []}, i) => stretches.flatMap(({points, isDashed}, piece) =>
      isDashed === (part === 'dashed') ? points.filter(isDrawable).map(point => ({...point, series: i, piece})) : []));
  }
  const shown = [...parts.markers, ...parts.line, ...parts.solid, ...parts.dashed];
  const across = scaleOf(x, shown.map(point => point.x));
  const upward = scaleOf(y, shown.map(point => point.y));
  const ordinal = (name, range, count = series.length) => ({name, type: 'ordinal', domain: indices(count), range});
  const hasMarkers = parts.markers.length > 0;
  const labelled = indices(series.length).filter(i => series[i].label);
  const spec = {
    width, height, padding: 6, config: chartStyle, ...(title && {title: {text: title, frame: 'group'}}),
    data: Object.entries({...parts, notes}).map(([name, values]) => ({name, values})),
    scales: [
      {name: 'x', range: 'width', ...across.scale}, {name: 'y', range: 'height', ...upward.scale},
      ordinal('colour', seriesColours), ordinal('shape', seriesShapes), ordinal('dash', seriesDashes),
      ordinal('label', series.map(one => one.label)),
      ...Object.entries({x, y}).map(([name, {labels = []}]) => ordinal(`${name}Labels`, labels, labels.length)),
    ],
    axes: [axisSpec('x', x, across.ticks, width, !picture), axisSpec('y', y, upward.ticks, height, !picture)],
    legends: labelled.length > 0 ? [seriesLegend(labelled, hasMarkers)] : [],
    marks: [
      ...seriesMarks(hasMarkers, parts.markers.length > 200 ? 18 : 48),
      {type: 'rect', interactive: false,
       encode: {enter: {width: {signal: 'width'}, height: {signal: 'height'}, stroke: {value: '#333'}}}},
    ],
  };
  if (picture) addPicture(spec, picture);
  if (arrows) addArrows(spec, arrows);
  if (traces) addTraces(spec, traces);
  return spec;
}
