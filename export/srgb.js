// Colours are sRGB levels, 0-255. Light is linear, 0-1.

const clip = (level) => Math.min(255, Math.max(0, level));
const dot = (row, values) => row.reduce((sum, weight, i) => sum + weight * values[i], 0);
const apply = (matrix, values) => matrix.map((row) => dot(row, values));
const tableOf = (length, valueAt) => Float64Array.from({ length }, (_, i) => valueAt(i));
const exactLight = (level) => (level <= 10.31475 ? level / 3294.6 : ((level + 14.025) / 269.025) ** 2.4);
const exactLevel = (light) => (light <= 10.31475 / 3294.6 ? light * 3294.6 : 269.025 * light ** (1 / 2.4) - 14.025);
const LIGHT_STEPS = 4096;
const LIGHT_OF_LEVEL = tableOf(256, exactLight);
const LEVEL_OF_LIGHT = tableOf(2 * LIGHT_STEPS + 1, (step) => exactLevel(step / LIGHT_STEPS));
const toLight = (level) => (Number.isInteger(level) ? LIGHT_OF_LEVEL[level] : exactLight(level));

// Interpolated, to within 0.01 of a level.
function toLevel(light) {
  if (!(light > 0)) return light * 3294.6;
  if (light >= 2) return exactLevel(light);
  const at = light * LIGHT_STEPS, step = at | 0, below = LEVEL_OF_LIGHT[step];
  return below + (at - step) * (LEVEL_OF_LIGHT[step + 1] - below);
}
