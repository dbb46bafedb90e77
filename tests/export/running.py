"""Running exported code in Node and in headless Chromium."""

import contextlib
import functools
import html
import json
import os
import re
import shutil
import subprocess
import threading
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

import numpy as np
import pytest
from helpers import ROOT

BROWSER = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)
needs_node = pytest.mark.skipif(not shutil.which("node"), reason="Node.js is not installed")
needs_browser = pytest.mark.skipif(not BROWSER, reason="Chromium is not installed")

#: The manual's own lines for putting the shader's table in a texture.
_UPLOAD = re.search("```javascript\n(const numbers.*?)```", (ROOT / "docs/export.md").read_text("utf-8"), re.S)[1]

_RANDOM = np.random.default_rng(0)
PAIRS = _RANDOM.choice([*[0, 255] * 40, *range(256)], size=(400, 2, 3))
PAIRS[:5, 1] = PAIRS[:5, 0]
SHARES = _RANDOM.choice([0, 1, 0.5, 0.01, *_RANDOM.random(12).round(3)], 400)


def in_node(expression, data=None):
    """The value of an expression, given the module as `p` and some JSON as `data`."""
    script = f"import * as p from './p.mjs'; const data = {json.dumps(data)}; console.log(JSON.stringify({expression}))"
    Path("run.mjs").write_text(script)
    done = subprocess.run(["node", "run.mjs"], capture_output=True, timeout=120, check=False)
    assert done.returncode == 0, done.stderr.decode()
    return json.loads(done.stdout)


class _Quiet(SimpleHTTPRequestHandler):
    def log_message(self, *arguments):
        pass


@contextlib.contextmanager
def _served():
    with ThreadingHTTPServer(("127.0.0.1", 0), functools.partial(_Quiet, directory=os.getcwd())) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        try:
            yield f"http://127.0.0.1:{server.server_port}"
        finally:
            server.shutdown()


def in_browser(script):
    """What an async function's body returns, on a page that is served from the current folder."""
    report = "(value) => document.body.appendChild(document.createElement('pre')).append(JSON.stringify(value))"
    page = f"<body><script>(async () => {{ {script} }})().catch((e) => ({{error: `${{e}}`}})).then({report})</script>"
    Path("test.html").write_text(page)
    flags = "--headless --use-angle=swiftshader --enable-unsafe-swiftshader --virtual-time-budget=30000 --no-first-run "
    flags += "--disable-background-networking --disable-component-update --disable-sync --disable-quic --dump-dom"
    if hasattr(os, "geteuid") and os.geteuid() == 0:
        flags += " --no-sandbox"
    with _served() as address:
        command = [BROWSER, *flags.split(), f"--user-data-dir={Path('browser').resolve()}", f"{address}/test.html"]
        dom = subprocess.run(command, capture_output=True, timeout=300, check=True).stdout.decode()
    value = json.loads(html.unescape(re.findall(r"<pre>(.*?)</pre>", dom, re.DOTALL)[-1]))
    assert "error" not in value, value
    return value


def in_shader(expression, before="", textured=False):
    """The levels of a GLSL expression of `a`, `b` and `t`, for each of PAIRS and SHARES. `before` is more GLSL."""
    switch = "#define PAINTMIX_TEXTURE\n" * textured
    fragment = (
        f"#version 300 es\n{switch}{Path('p.glsl').read_text()}\n{before}\nuniform sampler2D data; out vec4 color;\n"
        "void main() { int x = int(gl_FragCoord.x); vec4 first = texelFetch(data, ivec2(2 * x, 0), 0);"
        "vec3 a = first.rgb, b = texelFetch(data, ivec2(2 * x + 1, 0), 0).rgb; float t = first.a;"
        f"color = vec4({expression}, 1.); }}"
    )
    Path("test.frag").write_text(fragment)
    data = np.dstack([PAIRS / 255, SHARES[:, None].repeat(2, axis=1)]).ravel().tolist()
    levels = in_browser(f"""
        const count = {len(PAIRS)};
        const canvas = Object.assign(document.createElement("canvas"), {{width: count, height: 1}});
        const gl = canvas.getContext("webgl2", {{antialias: false}}), program = gl.createProgram();
        const vertex = `#version 300 es
            void main() {{ gl_Position = vec4(gl_VertexID == 1 ? 3. : -1., gl_VertexID == 2 ? 3. : -1., 0., 1.); }}`;
        const fragment = await (await fetch("test.frag")).text();
        for (const [kind, source] of [[gl.VERTEX_SHADER, vertex], [gl.FRAGMENT_SHADER, fragment]]) {{
            const shader = gl.createShader(kind);
            gl.shaderSource(shader, source);
            gl.compileShader(shader);
            if (!gl.getShaderParameter(shader, gl.COMPILE_STATUS)) throw gl.getShaderInfoLog(shader);
            gl.attachShader(program, shader);
        }}
        gl.linkProgram(program);
        gl.useProgram(program);
        const source = fragment;
        {_UPLOAD}
        gl.activeTexture(gl.TEXTURE0);
        gl.bindTexture(gl.TEXTURE_2D, gl.createTexture());
        gl.texImage2D(gl.TEXTURE_2D, 0, gl.RGBA32F, 2 * count, 1, 0, gl.RGBA, gl.FLOAT, new Float32Array({data}));
        gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_MIN_FILTER, gl.NEAREST);
        gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_MAG_FILTER, gl.NEAREST);
        gl.drawArrays(gl.TRIANGLES, 0, 3);
        const pixels = new Uint8Array(4 * count);
        gl.readPixels(0, 0, count, 1, gl.RGBA, gl.UNSIGNED_BYTE, pixels);
        return [...pixels];
    """)
    return np.reshape(levels, (-1, 4))[:, :3]
