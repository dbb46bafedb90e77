// Two-constant Kubelka-Munk mixing in five bands: red, green, blue, cyan and violet.
// The latent is K for each band, S for each, and an anchor in levels that fades with purity.

const mixPlain = null;
const MERGES_REPEATS = true;
const BANDS = 5;
const between = ([red, green, blue]) => [
  CYAN_AT * green + (1 - CYAN_AT) * blue,
  VIOLET_AT * red + (1 - VIOLET_AT) * blue,
];

function encode(red, green, blue, latent) {
  const color = [red, green, blue];
  const light = color.map(toLight);
  const [least, middle, most] = [...color].sort((a, b) => a - b);
  const byHue = BY_CHROMA * (most - least) + BY_RED * (red - blue) + BY_GREEN * (green - (red + blue) / 2);
  const byPrimary = BY_PRIMARY * ((most - middle) / 255) ** 8;
  const strength = Math.exp(BY_LIGHT * Math.sqrt(dot(LUMINANCE, light) + 0.001) + byHue / 255 + byPrimary);
  const bands = [...light, ...between(light)].map((value) => FLOOR + (CEILING - FLOOR) * value);
  const scatter = bands.map((band) => strength * band ** SCATTER);
  const absorb = bands.map((band, i) => scatter[i] * ((1 - band) ** 2 / (2 * band)) ** (1 / BEND));
  latent.set([...absorb, ...scatter]);
}

function decode(latent, purity, levels) {
  const bands = Array.from({ length: BANDS }, (_, i) => {
    const ratio = (latent[i] / latent[BANDS + i]) ** BEND;
    return (1 / (1 + ratio + Math.sqrt(ratio * (ratio + 2))) - FLOOR) / (CEILING - FLOOR);
  });
  const excess = between(bands).map((usual, i) => bands[3 + i] - usual);
  const added = apply([[CYAN_R, VIOLET_R], [CYAN_G, VIOLET_G], [CYAN_B, VIOLET_B]], excess);
  levels.set(added.map((light, i) => toLevel(bands[i] + light) + purity ** FADE * latent[2 * BANDS + i]));
}
