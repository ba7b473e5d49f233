/** @type {(section: HTMLElement, onset: Object, curve: {along: string, points: number[][]}) => void} */
function addOnsetCurve(section, {constant, value, over}, {along, points: pairs}) {
  const points = pairs.map(([x, y]) => ({x, y}));
  const place = over.find(([name]) => name === along)?.[1];
  const isNeutral = place !== undefined;
  const tip = `${constant} = ${formatNumber(value, 10)}`;
  const critical = {label: 'critical point', markers: [isNeutral ? {x: place, y: value, tip} : {x: value, y: 0, tip}]};
  const isWhole = isNeutral && points.every(({x}) => Number.isInteger(x));
  const curve = isWhole ? {label: '', line: points, markers: points} : {label: '', stretches: [{isDashed: false, points}]};
  if (!isNeutral) curve.level = extent(points.map(({x}) => x)).map(x => ({x, y: 0}));
  const side = points.some(({y}) => y < value) ? 'below' : 'above';
  const others = over.length > 1 ? ' The other constants have their critical values.' : '';
  addFigure(section, isNeutral ? `neutral-curve-${along}` : 'growth-rate', {}, () => ({
    chart: {x: {title: along, isWhole},
            y: {title: isNeutral ? constant : 'real part of the leading growth rate',
                domain: widened(extent(points.map(({y}) => y)), 0.08)},
            series: [curve, critical]},
    caption: isNeutral ? `The neutral curve. Disturbances grow just ${side} it.${others}` :
                         'The leading growth rate. Disturbances grow where it is above zero.',
  }));
}

/** @param {Object} data from solution.cpp */
function addOnset({result: {onset}, onsetCurves}) {
  if (!onset) return;
  const {constant, value, error, frequency, over} = onset;
  const places = over.map(([name, place]) => `, ${name} = ${formatNumber(place, 6)}`).join('');
  const kind = frequency === 0 ? 'is stationary' : `oscillates with frequency ${formatNumber(frequency, 6)}`;
  const section = addSection('Onset', element('p', {},
      `The onset is at ${constant} = ${formatNumber(value, 10)} ± ${formatNumber(error, 1)}${places}. ` +
      `The critical mode ${kind}. The rest of this page describes that point.`));
  for (const curve of onsetCurves) addOnsetCurve(section, onset, curve);
}

/**
 * The data with only the fields of the critical mode, or with only the others.
 * @type {(data: Object, isOfMode: boolean) => Object}
 */
function withFieldsOfMode(data, isOfMode) {
  const isKept = data.fields.flatMap(field => field.components.map(() => field.isOfMode === isOfMode));
  const frames = data.frames.map(frame => ({...frame, components: frame.components.filter((_, c) => isKept[c])}));
  return {...data, isOfMode, frames, fields: data.fields.filter(field => field.isOfMode === isOfMode)};
}
