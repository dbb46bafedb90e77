// Two-constant Kubelka-Munk mixing in five bands: red, green, blue, cyan and violet.
// The latent's numbers are K for each band, S for each, and an anchor of three levels.

const bool PAINTMIX_MERGES_REPEATS = true;

vec2 paintmix_between(vec3 light) {
  return mix(light.bb, light.gr, vec2(PAINTMIX_CYAN_AT, PAINTMIX_VIOLET_AT));
}

PaintmixLatent paintmix_encode(vec3 levels) {
  vec3 light = paintmix_light(levels), unit = levels / 255.;
  float most = max(unit.r, max(unit.g, unit.b));
  float least = min(unit.r, min(unit.g, unit.b));
  float middle = unit.r + unit.g + unit.b - most - least;
  float strength = exp(PAINTMIX_BY_LIGHT * sqrt(dot(PAINTMIX_LUMINANCE, light) + 0.001)
    + PAINTMIX_BY_CHROMA * (most - least) + PAINTMIX_BY_RED * (unit.r - unit.b)
    + PAINTMIX_BY_GREEN * (unit.g - (unit.r + unit.b) / 2.) + PAINTMIX_BY_PRIMARY * pow(max(most - middle, 1e-4), 8.));
  vec2 extra = paintmix_between(light);
  float bands[5] = float[](light.r, light.g, light.b, extra.x, extra.y);
  float k[5], s[5];
  for (int i = 0; i < 5; i++) {
    float band = mix(PAINTMIX_FLOOR, PAINTMIX_CEILING, bands[i]);
    s[i] = strength * pow(band, PAINTMIX_SCATTER);
    k[i] = s[i] * pow((1. - band) * (1. - band) / (2. * band), 1. / PAINTMIX_BEND);
  }
  PaintmixLatent latent;
  latent.values[0] = vec4(k[0], k[1], k[2], k[3]);
  latent.values[1] = vec4(k[4], s[0], s[1], s[2]);
  latent.values[2] = vec4(s[3], s[4], 0., 0.);
  latent.values[3] = vec4(0.);
  latent.purity = 1.;
  return latent;
}

vec3 paintmix_light_of(vec3 bent_ratio) {
  vec3 ratio = pow(max(bent_ratio, 1e-20), vec3(PAINTMIX_BEND));
  return (1. / (1. + ratio + sqrt(ratio * (ratio + 2.))) - PAINTMIX_FLOOR) / (PAINTMIX_CEILING - PAINTMIX_FLOOR);
}

vec3 paintmix_decode(PaintmixLatent latent) {
  vec3 light = paintmix_light_of(latent.values[0].xyz / latent.values[1].yzw);
  vec2 extra_ratio = vec2(latent.values[0].w, latent.values[1].x) / latent.values[2].xy;
  vec2 excess = paintmix_light_of(vec3(extra_ratio, 1.)).xy - paintmix_between(light);
  light += excess.x * vec3(PAINTMIX_CYAN_R, PAINTMIX_CYAN_G, PAINTMIX_CYAN_B);
  light += excess.y * vec3(PAINTMIX_VIOLET_R, PAINTMIX_VIOLET_G, PAINTMIX_VIOLET_B);
  vec3 anchor = vec3(latent.values[2].zw, latent.values[3].x);
  return paintmix_levels(light) + pow(max(latent.purity, 1e-4), PAINTMIX_FADE) * anchor;
}
