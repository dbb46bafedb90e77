// Two-constant Kubelka-Munk mixing in eight bands, with Saunderson's correction for the surface.
// The latent is K for each band, S for each, an offset in levels, an anchor in levels that fades with purity, and how
// clear the mix is. Water is clear, and makes a mix a wash on white paper.

const MERGES_REPEATS = true;
const BANDS = 8;
const OFFSET = 2 * BANDS;
const ANCHOR = OFFSET + 3;
const CLEAR = ANCHOR + 3;
const GRID = Float64Array.from(NODES.flat(), (value, i) => (i % (2 * BANDS) < BANDS ? FLOOR + (CEILING - FLOOR) * value : value));
const WEIGHTS = Float64Array.from(SENSITIVITY.flat());
const BLUE_STRIDE = 2 * BANDS, GREEN_STRIDE = SIDE * BLUE_STRIDE, RED_STRIDE = SIDE * GREEN_STRIDE;
const STRIDES = Int32Array.of(RED_STRIDE, GREEN_STRIDE, BLUE_STRIDE);
// The channels along which a colour lies most and least, by three bits: green > red, blue > red, and blue > green.
const FURTHEST = Uint8Array.of(0, 0, 0, 2, 1, 0, 1, 2), NEAREST = Uint8Array.of(2, 1, 1, 1, 2, 1, 0, 0);
const PLACE_OF_LEVEL = tableOf(256, (level) => placeOf(toLight(level)));
const TRUE_LIGHT_OF_LEVEL = tableOf(256, lightBeforeTone);
const PLACE = new Float64Array(3), ALONG = new Float64Array(3), SEEN = new Float64Array(3);
const CORNERS = new Int32Array(8), SHARES = new Float64Array(8), OPTICS = new Float64Array(2 * BANDS);

const lightOf = (reflectance) => (reflectance - FLOOR) * (1 / (CEILING - FLOOR));

function ratioOf(reflectance) {
  const absorbed = (1 - INTERNAL) * (1 - reflectance);
  const ratio = (absorbed * absorbed) / (2 * reflectance * (1 - INTERNAL + INTERNAL * reflectance));
  return BEND === 1 ? ratio : ratio ** (1 / BEND);
}

// Of K and S, or of their ratio and 1.
function reflectanceOf(absorb, scatter) {
  const passed = (1 - INTERNAL) * scatter;
  return passed / (passed + absorb + Math.sqrt(absorb * (absorb + 2 * scatter)));
}

// K/S, or for a wash that of an opaque paint that looks the same: Kubelka's solution for a coat of thickness 1 / clear.
function seemingRatio(absorb, scatter, clear) {
  if (!(clear > 0)) return absorb / scatter;
  const g = Math.sqrt(absorb * (absorb + 2 * scatter)), t = Math.tanh(g / clear) / g, both = absorb + scatter;
  const inside = Math.abs(PAPER + t * (scatter - PAPER * both)) / (1 + t * (both - PAPER * scatter)) + 1e-9;
  return ((1 - inside) * (1 - inside)) / (2 * inside);
}

// The tone curve of the camera that saw the painter's chart.
function tone(level) {
  const value = clip(level) / 255;
  return level + 255 * value * (1 - value) * (LIFT + CONTRAST * (2 * value - 1));
}

function beforeTone(seen) {
  let level = seen;
  for (let step = 0; step < NEWTON_STEPS; step++) {
    const value = level / 255;
    const slope = 1 + LIFT * (1 - 2 * value) + CONTRAST * (6 * value * (1 - value) - 1);
    level = clip(level - (tone(level) - seen) / slope);
  }
  return level;
}

function lightBeforeTone(seen) {
  return toLight(beforeTone(seen)) - FLARE;
}

// Where some light lies along the grid's axis: a cell's number, and a fraction.
function placeOf(light) {
  let cell = 0;
  while (cell < SIDE - 2 && light >= AXIS[cell + 1]) cell++;
  return cell + Math.min(1 - 1e-12, Math.max(0, (light - AXIS[cell]) / (AXIS[cell + 1] - AXIS[cell])));
}

const placeOfLevel = (level) => ((level | 0) === level ? PLACE_OF_LEVEL[level | 0] : placeOf(toLight(level)));
const trueLight = (level) => ((level | 0) === level ? TRUE_LIGHT_OF_LEVEL[level | 0] : lightBeforeTone(level));

function seenLevels(latent, levels) {
  const clear = latent[CLEAR], isPlain = BEND === 1 && !(clear > 0);
  let red = 0, green = 0, blue = 0;
  for (let band = 0; band < BANDS; band++) {
    const absorb = latent[band], scatter = latent[BANDS + band];
    const reflectance = isPlain
      ? reflectanceOf(absorb, scatter)
      : reflectanceOf(seemingRatio(absorb, scatter, clear) ** BEND, 1);
    const light = lightOf(reflectance);
    red += WEIGHTS[band] * light;
    green += WEIGHTS[BANDS + band] * light;
    blue += WEIGHTS[2 * BANDS + band] * light;
  }
  levels[0] = toLevel(red + FLARE);
  levels[1] = toLevel(green + FLARE);
  levels[2] = toLevel(blue + FLARE);
  if (!CAMERA_IS_TRUE) for (let i = 0; i < 3; i++) levels[i] = tone(levels[i]);
}

// GRID holds the reflectance and S of real paints on a grid over sRGB. It is interpolated over tetrahedra.
// This notes the four corners round PLACE, and their shares, from index `at`. The way to the far corner goes along the
// channels in order of how far the colour lies on each. That order is looked up, since branches on it are mispredicted.
function locate(at) {
  const redCell = PLACE[0] | 0, greenCell = PLACE[1] | 0, blueCell = PLACE[2] | 0;
  const x = (ALONG[0] = PLACE[0] - redCell), y = (ALONG[1] = PLACE[1] - greenCell), z = (ALONG[2] = PLACE[2] - blueCell);
  const order = ((y > x) << 2) | ((z > x) << 1) | (z > y);
  const furthest = FURTHEST[order], nearest = NEAREST[order];
  const most = ALONG[furthest], least = ALONG[nearest], middle = x + y + z - most - least;
  const first = redCell * RED_STRIDE + greenCell * GREEN_STRIDE + blueCell * BLUE_STRIDE;
  const fourth = first + RED_STRIDE + GREEN_STRIDE + BLUE_STRIDE;
  CORNERS[at] = first, CORNERS[at + 1] = first + STRIDES[furthest];
  CORNERS[at + 2] = fourth - STRIDES[nearest], CORNERS[at + 3] = fourth;
  SHARES[at] = 1 - most, SHARES[at + 1] = most - middle, SHARES[at + 2] = middle - least, SHARES[at + 3] = least;
}

function interpolate(latent) {
  locate(0);
  const first = CORNERS[0], second = CORNERS[1], third = CORNERS[2], fourth = CORNERS[3];
  const a = SHARES[0], b = SHARES[1], c = SHARES[2], d = SHARES[3];
  for (let k = 0, s = BANDS; k < BANDS; k++, s++) {
    latent[s] = a * GRID[first + s] + b * GRID[second + s] + c * GRID[third + s] + d * GRID[fourth + s];
    latent[k] = latent[s] * ratioOf(a * GRID[first + k] + b * GRID[second + k] + c * GRID[third + k] + d * GRID[fourth + k]);
  }
}

function encode(red, green, blue, latent) {
  if (!CAMERA_IS_TRUE) return encodeAsSeen(red, green, blue, latent);
  PLACE[0] = placeOfLevel(red), PLACE[1] = placeOfLevel(green), PLACE[2] = placeOfLevel(blue);
  interpolate(latent);
}

// Two plain colours encoded, mixed and decoded. K and S share a denominator, so a band divides only once.
// The roots have a loop of their own, in which the processor can overlap them.
const mixPlain = !CAMERA_IS_TRUE || BEND !== 1 ? null : (one, other, t, levels) => {
  for (let at = 0; at < 8; at += 4) {
    const color = at ? other : one;
    PLACE[0] = PLACE_OF_LEVEL[color[0]], PLACE[1] = PLACE_OF_LEVEL[color[1]], PLACE[2] = PLACE_OF_LEVEL[color[2]];
    locate(at);
  }
  const i0 = CORNERS[0], i1 = CORNERS[1], i2 = CORNERS[2], i3 = CORNERS[3];
  const j0 = CORNERS[4], j1 = CORNERS[5], j2 = CORNERS[6], j3 = CORNERS[7];
  const a0 = SHARES[0], a1 = SHARES[1], a2 = SHARES[2], a3 = SHARES[3];
  const b0 = SHARES[4], b1 = SHARES[5], b2 = SHARES[6], b3 = SHARES[7];
  const passed = 1 - INTERNAL, rest = 1 - t;
  for (let k = 0, s = BANDS; k < BANDS; k++, s++) {
    const r1 = a0 * GRID[i0 + k] + a1 * GRID[i1 + k] + a2 * GRID[i2 + k] + a3 * GRID[i3 + k];
    const r2 = b0 * GRID[j0 + k] + b1 * GRID[j1 + k] + b2 * GRID[j2 + k] + b3 * GRID[j3 + k];
    const s1 = rest * (a0 * GRID[i0 + s] + a1 * GRID[i1 + s] + a2 * GRID[i2 + s] + a3 * GRID[i3 + s]);
    const s2 = t * (b0 * GRID[j0 + s] + b1 * GRID[j1 + s] + b2 * GRID[j2 + s] + b3 * GRID[j3 + s]);
    const d1 = r1 * (passed + INTERNAL * r1), d2 = r2 * (passed + INTERNAL * r2);
    OPTICS[k] = ((passed * passed) / 2) * (s1 * (1 - r1) * (1 - r1) * d2 + s2 * (1 - r2) * (1 - r2) * d1);
    OPTICS[s] = (s1 + s2) * d1 * d2;
  }
  let red = 0, green = 0, blue = 0;
  for (let k = 0, s = BANDS; k < BANDS; k++, s++) {
    const light = lightOf(reflectanceOf(OPTICS[k], OPTICS[s]));
    red += WEIGHTS[k] * light;
    green += WEIGHTS[s] * light;
    blue += WEIGHTS[BANDS + s] * light;
  }
  levels[0] = red, levels[1] = green, levels[2] = blue;
  for (let i = 0; i < 3; i++) levels[i] = toLevel(levels[i]);
};

function encodeAsSeen(red, green, blue, latent) {
  for (let i = 0; i < 3; i++) {
    const row = CAMERA_INVERSE[i];
    PLACE[i] = placeOf(row[0] * trueLight(red) + row[1] * trueLight(green) + row[2] * trueLight(blue));
  }
  interpolate(latent);
  seenLevels(latent, SEEN);
  for (let i = 0; i < 3; i++) {
    const level = i === 0 ? red : i === 1 ? green : blue;
    const runsPast = (level === 0 && SEEN[i] < 0) || (level === 255 && SEEN[i] > 255);
    latent[OFFSET + i] = runsPast ? 0 : level - SEEN[i];
  }
}

function decode(latent, purity, levels) {
  seenLevels(latent, levels);
  const fade = FITTED ? purity ** FADE : 0;
  for (let i = 0; i < 3; i++) levels[i] += latent[OFFSET + i] + fade * latent[ANCHOR + i];
}
