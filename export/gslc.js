// Messick's GSLC: with weights w, g = product of c^w, and mix = g + min(1, 2 (1 - purity)) (THETA g - g).
// The latent is log c.

const MERGES_REPEATS = false;
const LOG_ZERO = -1e30;

function encode(color) {
  const values = IN_XYZ ? apply(TO_XYZ, color.map(toLight)) : color;
  return values.map((value) => (value > 0 ? Math.log(value) : LOG_ZERO));
}

function decode(latent, purity) {
  const mean = [Math.exp(latent[0]), Math.exp(latent[1]), Math.exp(latent[2])];
  const share = Math.min(1, 2 * (1 - purity));
  const mixed = apply(THETA, mean).map((value, i) => mean[i] + share * (value + INTERCEPT[i] - mean[i]));
  return IN_XYZ ? apply(FROM_XYZ, mixed).map(toLevel) : mixed;
}
