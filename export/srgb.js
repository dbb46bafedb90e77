// Colours are sRGB levels, 0-255. Light is linear, 0-1.

const clip = (level) => Math.min(255, Math.max(0, level));
const dot = (row, values) => row.reduce((sum, weight, i) => sum + weight * values[i], 0);
const apply = (matrix, values) => matrix.map((row) => dot(row, values));
const curve = (level) => (level <= 10.31475 ? level / 3294.6 : ((level + 14.025) / 269.025) ** 2.4);
const LIGHT_OF_LEVEL = Float64Array.from({ length: 256 }, (_, level) => curve(level));
const toLight = (level) => (Number.isInteger(level) ? LIGHT_OF_LEVEL[level] : curve(level));
const toLevel = (light) => (light <= 10.31475 / 3294.6 ? light * 3294.6 : 269.025 * light ** (1 / 2.4) - 14.025);
