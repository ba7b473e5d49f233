/**
 * The difference between the fields of two runs on two axes that solve one problem by different methods.
 * @param {Study} study
 * @param {Object} data from report.cpp
 */
function addDifferences(study, {portraits}) {
  const runs = portraits.map(portrait => ({
    problem: portrait.problem, solution: new Solution(portrait),
    label: study.keys.map((key, k) => key.texts.length > 1 && describeValue(key, portrait.texts[k]))
        .filter(Boolean).join(', '),
  }));
  const pairs = runs.flatMap((run, i) =>
    runs.slice(0, i).filter(other => other.problem === run.problem).map(other => [run, other]));
  if (pairs.length === 0) return;
  const pair = new Control('menu', 'runs', pairs, ([a, b]) => `${a.label}  −  ${b.label}`, pairs.length - 1);
  // The difference of two magnitudes would hide a change of direction, and that of two phases would jump.
  const names = runs.flatMap(run => run.solution.quantities)
      .filter(({name, isPhase}) => name[0] !== '|' && !isPhase).map(({name}) => name);
  const quantity = new Control('menu', 'show', [...new Set(names)]);
  const section = addSection('Difference between two runs', controlBar([quantity, pair]));
  const draw = (name, describe) => addFigure(section, name, {shared: [quantity, pair]}, () => {
    const plane = new Plane(...pair.value[0].solution.axes);
    const sides = pair.value.map(({solution: {quantities}}) =>
      quantities.find(one => one.name === quantity.value) ?? quantities.at(-1));
    const {values, title, caption} = describe(sides[0].name, ...sides.map(side => side.at(0)));
    const colours = coloursFor(extent(values));
    const {traces, remark} = name === 'field' ? contoursOver(plane, values, 0, colours) : {remark: ''};
    return {
      chart: {...plane.chart(values, 0, colours), traces, title},
      caption: caption + remark + (plane.isToScale ? '' : ' The axes are not to scale.'),
    };
  });
  draw('field', (name, values) => ({values, title: name, caption: `With ${pair.value[0].label}.`}));
  draw('difference', (name, first, second) => {
    const values = first.map((value, p) => value - second[p]);
    const largest = formatNumber(extent(values.map(Math.abs))[1]);
    return {values, title: `difference in ${name}`,
            caption: `That, less the run with ${pair.value[1].label}. The largest difference is ${largest}.`};
  });
}
