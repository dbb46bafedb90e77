const keyOf = (name) => name.replace(/[\u2018\u2019]/g, "'").normalize("NFKC").toLowerCase().replace(/\s/g, "");
// Reversed, so that of two paints with one name the first is kept.
const BY_NAME = new Map(PAINTS.flatMap(([names, latent]) => names.map((name) => [keyOf(name), latent])).reverse());
const PURITY = PAINTS[0][1].length;

/** The names of the paints. */
export const paints = Object.freeze(PAINTS.map(([names]) => names[0]));

/** How many numbers a latent has. The last is its purity: 1 for one paint, 1/2 for two in equal parts. */
export const LATENT_SIZE = PURITY + 1;

/** The colour of paints mixed, as three whole numbers. `parts` has a number for each, and is equal parts if left out. */
export function mix(colors, parts) {
  if (!Array.isArray(colors)) throw new TypeError("Give the colours as an array.");
  return fromLatent(mixLatents(colors.map(toLatent), parts)).map(Math.round);
}

/** The latent of three numbers 0-255, of "#rrggbb", or of a paint's name. */
export function toLatent(color) {
  const named = typeof color === "string" && BY_NAME.get(keyOf(color));
  const latent = named ? [...named] : encode(levelsOf(color));
  latent.push(1);
  return latent;
}

/** The latent of latents mixed. Mixing that further gives what mixing them all at once would, with no drift. */
export function mixLatents(latents, parts = latents.map(() => 1)) {
  const weights = weightsOf(parts, latents.length);
  const mixed = new Array(LATENT_SIZE).fill(0);
  for (let i = 0; i < latents.length; i++) {
    const latent = latents[i];
    if (latent.length !== LATENT_SIZE) throw new TypeError(`A latent has ${LATENT_SIZE} numbers.`);
    for (let k = 0; k < PURITY; k++) mixed[k] += weights[i] * latent[k];
    // A paint mixed with itself stays as pure as it was.
    for (let j = 0; j < latents.length; j++) {
      const isSame = i === j || (MERGES_REPEATS && areEqual(latent, latents[j]));
      if (isSame) mixed[PURITY] += weights[i] * weights[j] * latent[PURITY];
    }
  }
  return mixed;
}

/** The colour of a latent, as three numbers 0-255, not rounded. */
export function fromLatent(latent) {
  return decode(latent, latent[PURITY]).map(clip);
}

function areEqual(one, other) {
  for (let k = 0; k < LATENT_SIZE; k++) {
    if (Math.abs(one[k] - other[k]) > 1e-6 * Math.abs(one[k])) return false;
  }
  return true;
}

function levelsOf(color) {
  if (typeof color === "string") {
    if (!/^#[0-9a-f]{6}$/i.test(color)) throw new RangeError(`${JSON.stringify(color)} is not a paint or "#rrggbb".`);
    return [1, 3, 5].map((at) => parseInt(color.slice(at, at + 2), 16));
  }
  const levels = color?.length === 3 ? [color[0], color[1], color[2]] : [NaN];
  if (!levels.every((level) => typeof level === "number" && level >= 0 && level <= 255)) {
    throw new RangeError(`${JSON.stringify(color)} is not a colour. Give three numbers from 0 to 255, or a name.`);
  }
  return levels;
}

function weightsOf(parts, count) {
  if (parts?.length !== count) throw new RangeError(`Give one part for each of the ${count} colours.`);
  let total = 0;
  for (const part of parts) total += typeof part === "number" && part >= 0 ? part : NaN;
  if (!(total > 0 && total < Infinity)) throw new RangeError("Parts are zero or more, and at least one is positive.");
  const weights = [];
  for (const part of parts) weights.push(part / total);
  return weights;
}
