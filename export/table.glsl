// The table needs no set-up, but is much faster in a texture. For that, define PAINTMIX_TEXTURE before this file, and
// give paintmix_table an RGBA32F texture, 256 wide, with NEAREST filters. Fill it with the arguments of each vec4
// between the two marks below, in order, and then with zeros.
#ifdef PAINTMIX_TEXTURE
uniform highp sampler2D paintmix_table;
vec4 paintmix_node(int i) { return texelFetch(paintmix_table, ivec2(i & 255, i >> 8), 0); }
vec4 paintmix_paint_values(int i) { return paintmix_node($first_paint + i); }
#else
// PAINTMIX_TABLE_BEGIN
$arrays
// PAINTMIX_TABLE_END
$readers
#endif
