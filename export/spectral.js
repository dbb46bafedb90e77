// Two-constant Kubelka-Munk mixing in eight bands, with Saunderson's correction for the surface.
// The latent is K for each band, S for each, an offset in levels, an anchor in levels that fades with purity, and how
// clear the mix is. Water is clear, and makes a mix a wash on white paper.

const MERGES_REPEATS = true;
const BANDS = 8;
const OFFSET = 2 * BANDS;
const ANCHOR = OFFSET + 3;
const CLEAR = ANCHOR + 3;
const STRIDES = [SIDE * SIDE, SIDE, 1];

function ratioOf(light) {
  const reflectance = FLOOR + (CEILING - FLOOR) * light;
  const absorbed = (1 - INTERNAL) * (1 - reflectance);
  const ratio = (absorbed * absorbed) / (2 * reflectance * (1 - INTERNAL + INTERNAL * reflectance));
  return BEND === 1 ? ratio : ratio ** (1 / BEND);
}

function lightOf(bentRatio) {
  const ratio = BEND === 1 ? bentRatio : bentRatio ** BEND;
  const reflectance = (1 - INTERNAL) / (1 - INTERNAL + ratio + Math.sqrt(ratio * (ratio + 2)));
  return (reflectance - FLOOR) / (CEILING - FLOOR);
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

function trueLight(color) {
  if (CAMERA_IS_TRUE) return [toLight(color[0]), toLight(color[1]), toLight(color[2])];
  const light = apply(CAMERA_INVERSE, color.map((seen) => toLight(beforeTone(seen)) - FLARE));
  return light.map((value) => Math.min(1, Math.max(0, value)));
}

function seenLevels(latent) {
  let red = FLARE, green = FLARE, blue = FLARE;
  for (let band = 0; band < BANDS; band++) {
    const light = lightOf(seemingRatio(latent[band], latent[BANDS + band], latent[CLEAR]));
    red += SENSITIVITY[0][band] * light;
    green += SENSITIVITY[1][band] * light;
    blue += SENSITIVITY[2][band] * light;
  }
  return [tone(toLevel(red)), tone(toLevel(green)), tone(toLevel(blue))];
}

// NODES holds the reflectance and S of real paints on a grid over sRGB. It is interpolated over tetrahedra.
function encode(color) {
  const along = trueLight(color);
  let start = 0;
  for (let channel = 0; channel < 3; channel++) {
    let cell = 0;
    while (cell < SIDE - 2 && along[channel] >= AXIS[cell + 1]) cell++;
    along[channel] = (along[channel] - AXIS[cell]) / (AXIS[cell + 1] - AXIS[cell]);
    start += cell * STRIDES[channel];
  }
  const most = Math.max(along[0], along[1], along[2]);
  const least = Math.min(along[0], along[1], along[2]);
  const middle = along[0] + along[1] + along[2] - most - least;
  const end = start + STRIDES[0] + STRIDES[1] + STRIDES[2];
  const first = NODES[start], second = NODES[start + STRIDES[along.indexOf(most)]];
  const third = NODES[end - STRIDES[along.lastIndexOf(least)]], fourth = NODES[end];

  const latent = new Array(CLEAR + 1).fill(0);
  for (let i = 0; i < 2 * BANDS; i++) {
    latent[i] = (1 - most) * first[i] + (most - middle) * second[i] + (middle - least) * third[i] + least * fourth[i];
  }
  for (let band = 0; band < BANDS; band++) latent[band] = ratioOf(latent[band]) * latent[BANDS + band];
  if (!CAMERA_IS_TRUE) {
    seenLevels(latent).forEach((seen, i) => {
      const runsPast = (color[i] === 0 && seen < 0) || (color[i] === 255 && seen > 255);
      latent[OFFSET + i] = runsPast ? 0 : color[i] - seen;
    });
  }
  return latent;
}

function decode(latent, purity) {
  const levels = seenLevels(latent);
  const fade = purity ** FADE;
  for (let i = 0; i < 3; i++) levels[i] += latent[OFFSET + i] + fade * latent[ANCHOR + i];
  return levels;
}
