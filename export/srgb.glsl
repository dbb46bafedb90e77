// Levels are sRGB, 0-255. Light is linear, 0-1.

vec3 paintmix_light(vec3 levels) {
  vec3 curve = pow((max(levels, 0.) + 14.025) / 269.025, vec3(2.4));
  return mix(curve, levels / 3294.6, lessThanEqual(levels, vec3(10.31475)));
}

vec3 paintmix_levels(vec3 light) {
  vec3 curve = 269.025 * pow(max(light, 1e-6), vec3(1. / 2.4)) - 14.025;
  return mix(curve, light * 3294.6, lessThanEqual(light, vec3(10.31475 / 3294.6)));
}
