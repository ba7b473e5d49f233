/** @type {(field?: Object, before?: Object) => boolean} a complex field comes as two, told by their names */
function isImaginaryPart(field, before) {
  return Boolean(field && before) && field.name === `${before.name}_imag` && field.isVector === before.isVector;
}

/** @type {(name: string, real: Quantity, imaginary: Quantity, modulus: Quantity) => Quantity} */
function phaseOf(name, real, imaginary, modulus) {
  // Empirical: below this share of the largest modulus, the phase is mostly that of round-off.
  const leastShare = 1e-10;
  const at = frame => {
    const [x, y, size] = [real, imaginary, modulus].map(quantity => quantity.at(frame));
    const least = leastShare * extent(size)[1];
    return size.map((own, p) => own > least ? Math.atan2(y[p], x[p]) : NaN);
  };
  return {name: `arg ${name}`, at, error: modulus.error, isPhase: true};
}

/**
 * The modulus, the phase and both parts of each component and, first, a vector's magnitude.
 * @type {(real: Object, imaginary: Object) => Quantity[]}
 */
function complexQuantitiesOf(real, imaginary) {
  const modulusOf = (name, pick) => {
    const of = (title, fields) => magnitudeOf({name: title, components: fields.flatMap(pick)});
    const error = real.error && imaginary.error && of(`error of ${name}`, [real.error, imaginary.error]);
    return {...of(name, [real, imaginary]), error, vector: real.isVector ? real.components : undefined};
  };
  const components = real.components.flatMap(({name}, c) => {
    const parts = [['Re', real], ['Im', imaginary]].map(([prefix, field]) => ({
      name: `${prefix} ${name}`, at: field.components[c].at, vector: field.isVector ? field.components : undefined,
      error: field.error && {name: `error of ${prefix} ${name}`, at: field.error.components[c].at},
    }));
    const modulus = {...modulusOf(name, field => [field.components[c]]), parts};
    return [modulus, phaseOf(name, ...parts, modulus), ...parts];
  });
  return real.isVector ? [modulusOf(real.name, field => field.components), ...components] : components;
}
