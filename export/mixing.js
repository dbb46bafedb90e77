// A latent is the model's own, then the share of each fitted paint, and last its purity. A model's `encode` writes
// only the numbers that are not 0 for every plain colour. Its `decode` writes three levels, not clipped.
// Its `mixPlain`, if it has one, is a quicker way for two colours of whole levels.

const PURITY = MODEL_SIZE + FITTED;
const keyOf = (name) => name.replace(/[\u2018\u2019]/g, "'").normalize("NFKC").toLowerCase().replace(/\s/g, "");
const looseKeyOf = (name) => keyOf(name).replace(/['-]/g, "").replace("gray", "grey");
const BY_NAME = new Map(), BY_LOOSE_NAME = new Map();
for (const [names, own, fitted] of PAINTS) {
  const latent = new Float64Array(PURITY);
  latent.set(own);
  if (fitted !== undefined) latent[MODEL_SIZE + fitted] = 1;
  // Of two paints with one name the first is kept. A name as it is written is found with no further work.
  for (const name of names) {
    if (!BY_NAME.has(keyOf(name))) BY_NAME.set(keyOf(name), latent);
    if (!BY_LOOSE_NAME.has(looseKeyOf(name))) BY_LOOSE_NAME.set(looseKeyOf(name), latent);
    BY_NAME.set(name, BY_NAME.get(keyOf(name)));
  }
}
// Room to work in, so that a mix allocates only its result. FIRST and SECOND hold only plain colours.
const FIRST = new Float64Array(PURITY), SECOND = new Float64Array(PURITY), MIXED = new Float64Array(PURITY);
const LEVELS = new Float64Array(3);
const NO_PAINT = "These numbers are no paint's latent. Begin a canvas with toLatent.";

/** The names of the paints. */
export const paints = Object.freeze(PAINTS.map(([names]) => names[0]));

/** How many numbers a latent has. The last is its purity: 1 for one paint, 1/2 for two in equal parts. */
export const LATENT_SIZE = PURITY + 1;

/**
 * Two colours mixed, as three whole numbers. `t` is the share of the second, from 0 to 1. If either has a fourth number,
 * its alpha, each share is weighted by its alpha, and the result has a fourth: their mean by shares.
 */
export function lerp(a, b, t) {
  checkedShare(t);
  if (hasAlpha(a) || hasAlpha(b)) return lerpPixels(a, b, t);
  mixColors(a, b, t);
  return [rounded(LEVELS[0]), rounded(LEVELS[1]), rounded(LEVELS[2])];
}

/**
 * As `lerp`, but eased at both ends, so that a soft brush has no hard rim. The paint is laid over: its alpha scales the
 * coverage, and the result has alpha if `under` has.
 */
export function brush(under, paint, coverage) {
  const laid = 255 * eased((checkedShare(coverage) * alphaOf(paint)) / 255);
  const alpha = laid + (1 - laid / 255) * alphaOf(under);
  mixColors(under, paint, alpha > 0 ? Math.min(1, laid / alpha) : 0);
  const red = rounded(LEVELS[0]), green = rounded(LEVELS[1]), blue = rounded(LEVELS[2]);
  return hasAlpha(under) ? [red, green, blue, rounded(alpha)] : [red, green, blue];
}

/** The paint's share under `brush`, for `mixLatents([canvas, paint], [1 - share, share])`. */
export function brushShare(coverage) {
  return eased(checkedShare(coverage));
}

/** The colour of paints mixed, with alpha as in `lerp`. `parts` has a number for each, and is equal parts if left out. */
export function mix(colors, parts) {
  if (!Array.isArray(colors)) throw new TypeError("Give the colours as an array.");
  const weights = weightsOf(parts === undefined ? colors.map(() => 1) : parts, colors.length);
  if (colors.length === 2) return lerp(colors[0], colors[1], weights[1]);
  if (!colors.some(hasAlpha)) return mixByWeights(colors, weights);
  const shown = weights.map((weight, i) => weight * alphaOf(colors[i]));
  const alpha = shown.reduce((sum, own) => sum + own);
  return [...mixByWeights(colors, alpha > 0 ? weightsOf(shown, colors.length) : weights), rounded(alpha)];
}

function mixByWeights(colors, weights) {
  const latents = colors.map(toLatent), mixed = mixLatents(latents, weights);
  let purity = mixed[PURITY];
  if (FITTED && MERGES_REPEATS) {
    // A paint mixed with itself stays as pure as it was.
    const shares = new Map();
    latents.forEach((latent, i) => shares.set(`${latent}`, (shares.get(`${latent}`) ?? 0) + weights[i]));
    purity = dot([...shares.values()], [...shares.values()]);
  }
  return decoded(mixed, purity).map(Math.round);
}

/** The latent of three numbers 0-255, of "#rrggbb" or "#rgb", or of a paint's name. A pixel's alpha is left out. */
export function toLatent(color) {
  const own = latentOf(color, FIRST), latent = [];
  for (let k = 0; k < PURITY; k++) latent.push(own[k]);
  latent.push(1);
  return latent;
}

/** The latent of latents mixed. Mixing that further gives what mixing them all at once would, with no drift. */
export function mixLatents(latents, parts = latents.map(() => 1)) {
  const weights = weightsOf(parts, latents.length);
  const mixed = new Array(LATENT_SIZE).fill(0);
  for (let i = 0; i < latents.length; i++) {
    const latent = checkedLatent(latents[i]);
    for (let k = 0; k < PURITY; k++) mixed[k] += weights[i] * latent[k];
    mixed[PURITY] += weights[i] * weights[i] * latent[PURITY];
  }
  return mixed;
}

/** The colour of a latent, as three numbers 0-255, not rounded. */
export function fromLatent(latent) {
  checkedLatent(latent);
  // The shares of fitted paints tell the purity, however often a paint was added.
  let squares = 0, rest = 1;
  for (let k = MODEL_SIZE; k < PURITY; k++) {
    squares += latent[k] * latent[k];
    rest -= latent[k];
  }
  const levels = decoded(latent, FITTED ? squares + rest * rest : latent[PURITY]);
  // Fractions this near to black would be refused as a colour.
  return Math.max(...levels) <= 1 ? levels.map(Math.round) : levels;
}

function decoded(latent, purity) {
  for (let k = 0; k < MODEL_SIZE; k++) MIXED[k] = latent[k];
  decode(MIXED, purity, LEVELS);
  if (Number.isNaN(LEVELS[0] + LEVELS[1] + LEVELS[2])) throw new RangeError(NO_PAINT);
  return [clip(LEVELS[0]), clip(LEVELS[1]), clip(LEVELS[2])];
}

// Where nothing shows, the colour is that of the shares alone.
function lerpPixels(a, b, t) {
  const laid = t * alphaOf(b), alpha = laid + (1 - t) * alphaOf(a);
  mixColors(a, b, alpha > 0 ? laid / alpha : t);
  return [rounded(LEVELS[0]), rounded(LEVELS[1]), rounded(LEVELS[2]), rounded(alpha)];
}

// Leaves the colour in LEVELS, and takes no notice of alpha.
function mixColors(a, b, t) {
  if (mixPlain && isWhole(a) && isWhole(b)) mixPlain(a, b, t, LEVELS);
  else mixPair(latentOf(a, FIRST), latentOf(b, SECOND), t);
}

// The same for two latents.
function mixPair(one, other, t) {
  const s = 1 - t;
  for (let k = 0; k < MODEL_SIZE; k++) MIXED[k] = s * one[k] + t * other[k];
  decode(MIXED, MERGES_REPEATS && one === other ? 1 : s * s + t * t, LEVELS);
}

function rounded(level) {
  return level >= 255 ? 255 : level > 0 ? (level + 0.5) | 0 : 0;
}

function eased(coverage) {
  const laid = coverage ** EASING;
  return laid / (laid + (1 - coverage) ** EASING);
}

// A paint's own latent, or `room` with a colour's written into it.
function latentOf(color, room) {
  if (typeof color === "string") return latentOfText(color, room);
  if (!isWhole(color)) checkLevels(color);
  encode(color[0], color[1], color[2], room);
  return room;
}

function hasAlpha(color) {
  return color?.length === 4 && typeof color !== "string";
}

// From 0 to 255.
function alphaOf(color) {
  if (!hasAlpha(color)) return 255;
  const alpha = color[3];
  if ((alpha & 255) === alpha) return alpha;
  if (!(typeof alpha === "number" && alpha >= 0 && alpha <= 255)) refuse(color);
  if (alpha < 1) throw new RangeError(`An alpha of ${alpha} is ambiguous, since it is read as 0-255. Multiply it by 255.`);
  return alpha;
}

function isWhole(color) {
  if (color?.length !== 3 && color?.length !== 4) return false;
  return (color[0] & 255) === color[0] && (color[1] & 255) === color[1] && (color[2] & 255) === color[2];
}

function latentOfText(text, room) {
  const named = BY_NAME.get(text);
  if (named) return named;
  if (!/^#([0-9a-f]{3}){1,2}$/i.test(text)) {
    const latent = BY_NAME.get(keyOf(text)) ?? BY_LOOSE_NAME.get(looseKeyOf(text));
    if (!latent) throw new RangeError(`${JSON.stringify(text)} is not a paint, "#rrggbb" or "#rgb".`);
    return latent;
  }
  const bits = parseInt(text.slice(1), 16);
  if (text.length === 4) encode(17 * (bits >> 8), 17 * ((bits >> 4) & 15), 17 * (bits & 15), room);
  else encode(bits >> 16, (bits >> 8) & 255, bits & 255, room);
  return room;
}

function refuse(color) {
  const text = color?.length > 4 ? `A list of ${color.length} values` : JSON.stringify(color?.length ? Array.from(color) : color);
  throw new RangeError(`${text} is not a colour. Give three numbers from 0 to 255, four with alpha, or a name.`);
}

// For a colour that does not have three whole levels.
function checkLevels(color) {
  if (color?.length !== 3 && color?.length !== 4) refuse(color);
  const levels = [color[0], color[1], color[2]];
  if (!levels.every((level) => typeof level === "number" && level >= 0 && level <= 255)) refuse(color);
  if (Math.max(...levels) <= 1) {
    const hint = "Multiply by 255 if these are 0-1 values, or round them if the colour really is almost black.";
    throw new RangeError(`[${levels.join(", ")}] is ambiguous, since numbers are read as 0-255. ${hint}`);
  }
}

function checkedShare(t) {
  if (typeof t === "number" && t >= 0 && t <= 1) return t;
  throw new RangeError(`A share or a coverage is ${t}, and it must be a number from 0 to 1.`);
}

function checkedLatent(latent) {
  if (latent?.length !== LATENT_SIZE) throw new TypeError(`A latent has ${LATENT_SIZE} numbers.`);
  return latent;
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
