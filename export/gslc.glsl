// Messick's GSLC: with weights w, g = product of c^w, and mix = g + min(1, 2 (1 - purity)) (THETA g - g).
// The latent is log c.

const bool PAINTMIX_MERGES_REPEATS = false;
const float PAINTMIX_LOG_ZERO = -1e30;

PaintmixLatent paintmix_encode(vec3 levels) {
  vec3 values = PAINTMIX_IN_XYZ ? PAINTMIX_TO_XYZ * paintmix_light(levels) : levels;
  PaintmixLatent latent;
  vec3 logs = mix(vec3(PAINTMIX_LOG_ZERO), log(max(values, 1e-20)), greaterThan(values, vec3(0.)));
  latent.values[0] = vec4(logs, 0.);
  latent.purity = 1.;
  return latent;
}

vec3 paintmix_decode(PaintmixLatent latent) {
  vec3 mean = exp(max(latent.values[0].xyz, -60.));
  vec3 mixed = mix(mean, PAINTMIX_THETA * mean + PAINTMIX_INTERCEPT, min(1., 2. * (1. - latent.purity)));
  return PAINTMIX_IN_XYZ ? paintmix_levels(PAINTMIX_FROM_XYZ * mixed) : mixed;
}
