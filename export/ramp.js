const FINE_STEPS = 2048;
// From linear sRGB to X/Xn, Y/Yn and Z/Zn: each row is scaled so that white is 1.
const TO_RELATIVE_XYZ = SRGB_TO_XYZ.map((row) => row.map((weight) => weight / dot(row, [1, 1, 1])));

/** `steps` mixes from one colour to another, ends included, that are evenly spaced in CIEDE2000. Alpha runs evenly. */
export function ramp(a, b, steps) {
  if (!Number.isInteger(steps) || steps < 2 || steps > RAMP_STEPS) {
    throw new RangeError(`steps is ${steps}, and it must be a whole number from 2 to ${RAMP_STEPS}.`);
  }
  const one = latentOf(a, FIRST), other = latentOf(b, SECOND);
  const colorAt = (fineStep) => {
    mixPair(one, other, eased(fineStep / (FINE_STEPS - 1)));
    return [clip(LEVELS[0]), clip(LEVELS[1]), clip(LEVELS[2])];
  };
  const path = Array.from({ length: FINE_STEPS }, (_, i) => labOf(colorAt(i)));
  const distances = [0];
  for (let i = 1; i < FINE_STEPS; i++) distances.push(distances[i - 1] + deltaE(path[i - 1], path[i]));

  const colors = [colorAt(0)];
  for (let step = 1, i = 1; step < steps - 1; step++) {
    const wanted = (distances[FINE_STEPS - 1] * step) / (steps - 1);
    while (distances[i] < wanted) i++;
    colors.push(colorAt(i - ((distances[i] - wanted) / (distances[i] - distances[i - 1]) || 0)));
  }
  colors.push(colorAt(FINE_STEPS - 1));
  if (hasAlpha(a) || hasAlpha(b)) {
    colors.forEach((color, step) => color.push(alphaOf(a) + ((alphaOf(b) - alphaOf(a)) * step) / (steps - 1)));
  }
  return colors.map((color) => color.map(rounded));
}

// CIELAB under D65 (CIE 15:2004, section 8.2.1).
function labOf(levels) {
  const relative = apply(TO_RELATIVE_XYZ, levels.map(exactLight));
  const [x, y, z] = relative.map((t) => (t > (6 / 29) ** 3 ? Math.cbrt(t) : t * (841 / 108) + 4 / 29));
  return [116 * y - 16, 500 * (x - y), 200 * (y - z)];
}

// CIEDE2000, with the equation numbers of Sharma, Wu and Dalal, Color Research and Application 30 (2005), 21-30.
function deltaE([l1, a1, b1], [l2, a2, b2]) {
  const { atan2, cos, exp, hypot, PI, sin, sqrt } = Math, degree = PI / 180;
  const vivid = (chroma) => sqrt(chroma ** 7 / (chroma ** 7 + 25 ** 7));
  const stretch = 1.5 - 0.5 * vivid((hypot(a1, b1) + hypot(a2, b2)) / 2); // 2-5
  const c1 = hypot(stretch * a1, b1), c2 = hypot(stretch * a2, b2), chroma = (c1 + c2) / 2; // 6, 13
  const h1 = atan2(b1, stretch * a1), h2 = atan2(b2, stretch * a2); // 7
  const turn = ((h2 - h1 + 3 * PI) % (2 * PI)) - PI, hue = (h1 + turn / 2 + 2 * PI) % (2 * PI); // 10, 14
  const t = 1 - 0.17 * cos(hue - 30 * degree) + 0.24 * cos(2 * hue)
    + 0.32 * cos(3 * hue + 6 * degree) - 0.2 * cos(4 * hue - 63 * degree); // 15
  const rotation = -2 * vivid(chroma) * sin(60 * degree * exp(-(((hue / degree - 275) / 25) ** 2))); // 16, 17, 21
  const off = ((l1 + l2) / 2 - 50) ** 2;
  const byLightness = (l2 - l1) / (1 + (0.015 * off) / sqrt(20 + off)); // 8, 18
  const byChroma = (c2 - c1) / (1 + 0.045 * chroma); // 9, 19
  const byHue = (2 * sqrt(c1 * c2) * sin(turn / 2)) / (1 + 0.015 * chroma * t); // 11, 20
  return sqrt(byLightness ** 2 + byChroma ** 2 + byHue ** 2 + rotation * byChroma * byHue); // 22
}
