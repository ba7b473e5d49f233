const mostEigenvaluesListed = 30;

/** @type {(result: Object) => string[][]} names and values */
function summaryRows({axes, pieces, time, unknowns, resolutionError, errors, probes, constraints, condition, seconds}) {
  const inPieces = name => pieces[name] ? ` in ${counted(pieces[name], 'piece')}` : '';
  const timeRow = time && ['time', `${time.integrator}, ${counted(time.steps, 'step')} averaging ` +
                                       `${formatNumber(time.step, 5)}, to t = ${formatNumber(time.end, 5)}`];
  return [
    ...axes.map(({name, basis, mapping, n}) => [`axis ${name}`, `${basis}, n = ${n}${inPieces(name)}, ${mapping} mapping`]),
    resolutionError !== undefined && ['automatic n', `relative error about ${formatNumber(resolutionError, 1)}`],
    timeRow,
    ['unknowns', unknowns.toLocaleString('en')],
    ...errors.map(({field, max, l2}) => [`error of ${field}`, `max. ${formatNumber(max)}, r.m.s. ${formatNumber(l2)}`]),
    ...probes.map(([name, value]) => [name, formatNumber(value, 12) || 'no value']),
    ...constraints.map(([name, value]) => [name, `r.m.s. ${formatNumber(value)}`]),
    condition !== undefined && ['condition number', formatNumber(condition ?? Infinity, 4)],
    ['set up and solved in', formatSeconds(seconds)],
  ].filter(Boolean);
}

/** @type {(result: Object) => void} */
function addSpectrum({spectrum: packed, eigenvalueErrors, spectralRadius, complexPairs, areGrowthRates}) {
  if (!packed) return;
  const spectrum = unpackSpectrum(packed, '');
  const count = spectrum.real.length;
  const hasErrors = eigenvalueErrors.length > 0;
  const noun = areGrowthRates ? 'growth rate' : 'eigenvalue';
  const traits = `, with ${counted(complexPairs, 'complex pair')}. The spectral radius is ` +
      formatNumber(spectralRadius, 6);
  const remark = areGrowthRates ? ' of small disturbances to the solution above' : hasErrors ? '' : traits;
  const section =
      addSection(areGrowthRates ? 'Stability' : 'Spectrum', element('p', {}, `${counted(count, noun)}${remark}.`));
  if (count === 0) return;
  addSpectrumFigures(section, [], () => [spectrum]);
  const estimate = i => hasErrors ? [formatNumber(eigenvalueErrors[i], 2)] : [];
  const rows = indices(Math.min(count, mostEigenvaluesListed))
      .map(i => [`${i}`, formatComplex(spectrum.real[i], spectrum.imaginary[i]), ...estimate(i)]);
  section.append(tableElement(['', noun, ...hasErrors ? ['estimated error'] : []], rows));
  if (rows.length < count) section.append(element('p', {}, `These are the first ${rows.length}. See result.json.`));
}

/** @param {Object} data from solution.cpp */
function showPage(data) {
  addTitle(data.title || 'Solution');
  for (const warning of data.result.warnings) addParagraph(warning, 'warning');
  document.body.append(tableElement(['quantity', 'value'], summaryRows(data.result)));
  addBranch(data.result);
  addOnset(data);
  if (data.fields.some(field => field.isOfMode)) addFields(withFieldsOfMode(data, true));
  addFields(withFieldsOfMode(data, false));
  addProbeHistories(data);
  addSpectrum(data.result);
  addDecays(data);
  addDeck(data.deck);
}
