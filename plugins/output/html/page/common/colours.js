/**
 * Colours that part at zero if the values have both signs, and that rise evenly otherwise.
 * @type {(range: [number, number]) => Colours}
 */
function coloursFor([least, most]) {
  const size = Math.max(-least, most);
  if (!(size > 0)) return {scheme: 'blueorange', domain: [-1, 1]};
  if (least < -0.05 * size && most > 0.05 * size) return {scheme: 'blueorange', domain: [-size, size]};
  const margin = most - least > 1e-12 * size ? 0 : 0.1 * size;
  return {scheme: 'viridis', domain: [least - margin, most + margin]};
}

/** @type {Colours} they close on themselves, so that the step from π to −π does not show */
const phaseColours = {scheme: 'rainbow', domain: [-Math.PI, Math.PI], isCyclic: true};

/** @type {(scheme: string) => Uint32Array} 256 opaque pixels, as ImageData holds them */
function paletteOf(scheme) {
  const colourAt = vegaModules['vega-scale'].scheme(scheme);
  const bytes = indices(256).flatMap(i => [...colourAt(i / 255).match(/\d+/g).map(Number), 255]);
  return new Uint32Array(Uint8Array.from(bytes).buffer);
}
