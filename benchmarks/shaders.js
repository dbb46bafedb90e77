// The best milliseconds that each shader takes to compile, and to draw. MIXER and mixbox are defined before this.
const SIDE = 384, ROUNDS = 5;
const canvas = Object.assign(document.createElement("canvas"), { width: SIDE, height: SIDE });
const gl = canvas.getContext("webgl2", { antialias: false });
const VERTEX = `#version 300 es
void main() { gl_Position = vec4(gl_VertexID == 1 ? 3. : -1., gl_VertexID == 2 ? 3. : -1., 0., 1.); }`;

gl.bindTexture(gl.TEXTURE_2D, mixbox.lutTexture(gl));
const numbers = MIXER.match(/TABLE_BEGIN(.*)TABLE_END/s)[1].match(/(?<=[(,])[-\d][^,)]*/g);
const rows = Math.ceil(numbers.length / 1024), table = new Float32Array(1024 * rows);
table.set(numbers.map(Number));
gl.activeTexture(gl.TEXTURE1);
gl.bindTexture(gl.TEXTURE_2D, gl.createTexture());
gl.texImage2D(gl.TEXTURE_2D, 0, gl.RGBA32F, 256, rows, 0, gl.RGBA, gl.FLOAT, table);
gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_MIN_FILTER, gl.NEAREST);
gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_MAG_FILTER, gl.NEAREST);

function draw(side) {
  gl.viewport(0, 0, side, side);
  gl.drawArrays(gl.TRIANGLES, 0, 3);
  gl.readPixels(0, 0, 1, 1, gl.RGBA, gl.UNSIGNED_BYTE, new Uint8Array(4));
}

// Compiling lasts until the first pixel is drawn. Each round's source differs, so that no cache serves it.
function time(code, call, round) {
  const fragment = `#version 300 es\nprecision highp float;\n${code}\nout vec4 color;
    void main() {
      vec3 a = fract(gl_FragCoord.xyx * vec3(.013, .007, .003)), b = fract(gl_FragCoord.yxy * vec3(.005, .011, .017));
      color = vec4(${call}(a, b, fract(gl_FragCoord.x * .00${round + 1})), 1.);
    }`;
  const start = performance.now(), program = gl.createProgram();
  for (const [kind, source] of [[gl.VERTEX_SHADER, VERTEX], [gl.FRAGMENT_SHADER, fragment]]) {
    const shader = gl.createShader(kind);
    gl.shaderSource(shader, source);
    gl.compileShader(shader);
    gl.attachShader(program, shader);
  }
  gl.linkProgram(program);
  if (!gl.getProgramParameter(program, gl.LINK_STATUS)) throw new Error(gl.getProgramInfoLog(program));
  gl.useProgram(program);
  gl.uniform1i(gl.getUniformLocation(program, "paintmix_table"), 1);
  draw(1);
  const compiled = performance.now();
  draw(SIDE);
  return [compiled - start, performance.now() - compiled];
}

const shaders = {
  mixbox: [`uniform sampler2D mixbox_lut;\n${mixbox.glsl()}`, "mixbox_lerp"],
  texture: [`#define PAINTMIX_TEXTURE\n${MIXER}`, "paintmix"],
  constants: [MIXER, "paintmix"],
};
const best = {};
for (let round = 0; round < ROUNDS; round++) {
  for (const [name, [code, call]] of Object.entries(shaders)) {
    if (name === "constants" && round > 1) continue; // it is slow, and has no target
    best[name] = time(code, call, round).map((taken, i) => Math.min(taken, best[name]?.[i] ?? Infinity));
  }
}
document.title = JSON.stringify(best);
