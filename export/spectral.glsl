// Two-constant Kubelka-Munk mixing in eight bands, with Saunderson's correction for the surface.
// The latent is K in values 0 and 1, and S in 2 and 3. Then come an offset and an anchor, three levels each,
// and how clear the mix is. Water is clear, and makes a mix a wash on white paper.

const bool PAINTMIX_MERGES_REPEATS = true;

vec4 paintmix_ratio_of(vec4 light) {
  vec4 reflectance = PAINTMIX_FLOOR + (PAINTMIX_CEILING - PAINTMIX_FLOOR) * light;
  vec4 absorbed = (1. - PAINTMIX_INTERNAL) * (1. - reflectance);
  vec4 ratio = absorbed * absorbed / (2. * reflectance * (1. - PAINTMIX_INTERNAL + PAINTMIX_INTERNAL * reflectance));
  return PAINTMIX_BEND == 1. ? ratio : pow(ratio, vec4(1. / PAINTMIX_BEND));
}

vec4 paintmix_light_of(vec4 bent_ratio) {
  vec4 ratio = PAINTMIX_BEND == 1. ? bent_ratio : pow(bent_ratio, vec4(PAINTMIX_BEND));
  vec4 reflectance = (1. - PAINTMIX_INTERNAL) / (1. - PAINTMIX_INTERNAL + ratio + sqrt(ratio * (ratio + 2.)));
  return (reflectance - PAINTMIX_FLOOR) / (PAINTMIX_CEILING - PAINTMIX_FLOOR);
}

// K/S, or for a wash that of an opaque paint that looks the same: Kubelka's solution for a coat of thickness 1 / clear.
vec4 paintmix_seeming_ratio(vec4 absorb, vec4 scatter, float clear) {
  if (clear <= 0.) return absorb / scatter;
  vec4 g = sqrt(absorb * (absorb + 2. * scatter)), t = tanh(min(g / clear, 10.)) / g, both = absorb + scatter;
  vec4 inside = abs(PAINTMIX_PAPER + t * (scatter - PAINTMIX_PAPER * both)) / (1. + t * (both - PAINTMIX_PAPER * scatter));
  return (1. - inside) * (1. - inside) / (2. * inside + 1e-9);
}

// The tone curve of the camera that saw the painter's chart.
vec3 paintmix_tone(vec3 levels) {
  vec3 value = clamp(levels / 255., 0., 1.);
  return levels + 255. * value * (1. - value) * (PAINTMIX_LIFT + PAINTMIX_CONTRAST * (2. * value - 1.));
}

vec3 paintmix_true_light(vec3 seen) {
  if (PAINTMIX_CAMERA_IS_TRUE) return paintmix_light(seen);
  vec3 levels = seen;
  for (int i = 0; i < PAINTMIX_NEWTON_STEPS; i++) {
    vec3 value = levels / 255.;
    vec3 slope = 1. + PAINTMIX_LIFT * (1. - 2. * value) + PAINTMIX_CONTRAST * (6. * value * (1. - value) - 1.);
    levels = clamp(levels - (paintmix_tone(levels) - seen) / slope, 0., 255.);
  }
  return clamp(PAINTMIX_CAMERA_INVERSE * (paintmix_light(levels) - PAINTMIX_FLARE), 0., 1.);
}

vec3 paintmix_levels_of(vec4 short_ratio, vec4 long_ratio) {
  vec4 short_waves = paintmix_light_of(short_ratio), long_waves = paintmix_light_of(long_ratio);
  vec3 light = vec3(
    dot(PAINTMIX_SENSITIVITY[0], short_waves) + dot(PAINTMIX_SENSITIVITY[1], long_waves),
    dot(PAINTMIX_SENSITIVITY[2], short_waves) + dot(PAINTMIX_SENSITIVITY[3], long_waves),
    dot(PAINTMIX_SENSITIVITY[4], short_waves) + dot(PAINTMIX_SENSITIVITY[5], long_waves));
  vec3 levels = paintmix_levels(light + PAINTMIX_FLARE);
  return PAINTMIX_CAMERA_IS_TRUE ? levels : paintmix_tone(levels);
}

vec4 paintmix_between_nodes(ivec4 at, vec4 weights) {
  return weights.x * paintmix_node(at.x) + weights.y * paintmix_node(at.y)
    + weights.z * paintmix_node(at.z) + weights.w * paintmix_node(at.w);
}

// The table holds the reflectance and S of real paints on a grid over sRGB. It is interpolated over tetrahedra.
PaintmixLatent paintmix_encode(vec3 levels) {
  vec3 light = paintmix_true_light(levels);
  vec3 below = vec3(0.), above = vec3(PAINTMIX_AXIS[1]);
  ivec3 cell = ivec3(0);
  for (int i = 1; i < PAINTMIX_SIDE - 1; i++) {
    bvec3 is_past = greaterThanEqual(light, vec3(PAINTMIX_AXIS[i]));
    below = mix(below, vec3(PAINTMIX_AXIS[i]), is_past);
    above = mix(above, vec3(PAINTMIX_AXIS[i + 1]), is_past);
    cell += ivec3(is_past);
  }
  vec3 along = (light - below) / (above - below);
  float most = max(along.r, max(along.g, along.b));
  float least = min(along.r, min(along.g, along.b));
  float middle = along.r + along.g + along.b - most - least;
  const ivec3 strides = ivec3(PAINTMIX_SIDE * PAINTMIX_SIDE, PAINTMIX_SIDE, 1);
  int first = cell.r * strides.r + cell.g * strides.g + cell.b;
  int fourth = first + strides.r + strides.g + strides.b;
  int second = first + (along.r == most ? strides.r : along.g == most ? strides.g : strides.b);
  int third = fourth - (along.b == least ? strides.b : along.g == least ? strides.g : strides.r);

  PaintmixLatent latent;
  ivec4 corners = 4 * ivec4(first, second, third, fourth);
  vec4 weights = vec4(1. - most, most - middle, middle - least, least);
  latent.values[2] = paintmix_between_nodes(corners + 2, weights);
  latent.values[3] = paintmix_between_nodes(corners + 3, weights);
  latent.values[0] = paintmix_ratio_of(paintmix_between_nodes(corners, weights)) * latent.values[2];
  latent.values[1] = paintmix_ratio_of(paintmix_between_nodes(corners + 1, weights)) * latent.values[3];
  latent.values[4] = latent.values[5] = vec4(0.);
  latent.purity = 1.;
  if (!PAINTMIX_CAMERA_IS_TRUE) {
    // A channel at 0 or 255 has no offset if the optics run past it.
    vec3 offset = levels - paintmix_levels_of(latent.values[0] / latent.values[2], latent.values[1] / latent.values[3]);
    offset = mix(offset, min(offset, 0.), lessThan(levels, vec3(0.001)));
    latent.values[4].xyz = mix(offset, max(offset, 0.), greaterThan(levels, vec3(254.999)));
  }
  return latent;
}

vec3 paintmix_decode(PaintmixLatent latent) {
  vec3 offset = latent.values[4].xyz, anchor = vec3(latent.values[4].w, latent.values[5].xy);
  vec3 levels = paintmix_levels_of(
    paintmix_seeming_ratio(latent.values[0], latent.values[2], latent.values[5].z),
    paintmix_seeming_ratio(latent.values[1], latent.values[3], latent.values[5].z));
  return levels + offset + pow(max(latent.purity, 1e-4), PAINTMIX_FADE) * anchor;
}

// The levels of a mix of two bare colours. They have no anchor and make no wash, which saves much of the work.
#define PAINTMIX_HAS_PAIR
vec3 paintmix_pair(PaintmixLatent a, PaintmixLatent b, float share) {
  float rest = 1. - share;
  return rest * a.values[4].xyz + share * b.values[4].xyz + paintmix_levels_of(
    (rest * a.values[0] + share * b.values[0]) / (rest * a.values[2] + share * b.values[2]),
    (rest * a.values[1] + share * b.values[1]) / (rest * a.values[3] + share * b.values[3]));
}
