// Messick's GSLC: with weights w, g = product of c^w, and mix = g + min(1, 2 (1 - purity)) (THETA g - g).
// The latent is log c.

const mixPlain = null;
const MERGES_REPEATS = false;
const LOG_ZERO = -1e30;
const logOf = (value) => (value > 0 ? Math.log(value) : LOG_ZERO);
const times = (row, x, y, z) => row[0] * x + row[1] * y + row[2] * z;

function encode(red, green, blue, latent) {
  for (let i = 0; i < 3; i++) {
    const level = i === 0 ? red : i === 1 ? green : blue;
    latent[i] = logOf(IN_XYZ ? times(TO_XYZ[i], toLight(red), toLight(green), toLight(blue)) : level);
  }
}

function decode(latent, purity, levels) {
  const share = Math.min(1, 2 * (1 - purity));
  let x = Math.exp(latent[0]), y = Math.exp(latent[1]), z = Math.exp(latent[2]);
  levels[0] = x + share * (times(THETA[0], x, y, z) + INTERCEPT[0] - x);
  levels[1] = y + share * (times(THETA[1], x, y, z) + INTERCEPT[1] - y);
  levels[2] = z + share * (times(THETA[2], x, y, z) + INTERCEPT[2] - z);
  if (!IN_XYZ) return;
  x = levels[0], y = levels[1], z = levels[2];
  for (let i = 0; i < 3; i++) levels[i] = toLevel(times(FROM_XYZ[i], x, y, z));
}
