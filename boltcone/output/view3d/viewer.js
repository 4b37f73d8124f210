// Draws the surfaces of solid.py in parallel projection, with the lights of plotter.py.
const model = JSON.parse(document.getElementById("model").textContent);
const canvas = document.querySelector("canvas");
const showCone = document.getElementById("cone");
const gl = canvas.getContext("webgl2", { alpha: false, preserveDrawingBuffer: true });
const home = { azimuth: 0, elevation: model.elevation, zoom: 1, x: 0, y: 0 };
const camera = { ...home };

const VERTEX = `#version 300 es
layout(location = 0) in vec3 point;
layout(location = 1) in vec3 normal;
layout(location = 2) in float position;
uniform mat3 turn;
uniform vec3 centre, stretch, shift;
out vec3 facing;
centroid out float band;
void main() {
  facing = turn * normal;
  band = position;
  gl_Position = vec4(turn * (point - centre) * stretch + shift, 1);
}`;

const FRAGMENT = `#version 300 es
precision highp float;
in vec3 facing;
centroid in float band;
uniform vec4 colour;
uniform vec3 bands[${model.bands.length}];
uniform bool banded, shaded;
out vec4 pixel;
void main() {
  pixel = banded ? vec4(bands[clamp(int(band), 0, ${model.bands.length - 1})], 1) : colour;
  if (shaded) {
    vec3 n = normalize(facing.z < 0.0 ? -facing : facing);
    float key = max(dot(n, normalize(vec3(-0.5, 0.8, 1))), 0.0);
    float fill = max(dot(n, normalize(vec3(1, 0.1, 0.6))), 0.0);
    pixel.rgb *= 0.5 + 0.45 * key + 0.21 * fill;
  }
}`;

function compile() {
  const program = gl.createProgram();
  for (const [kind, source] of [[gl.VERTEX_SHADER, VERTEX], [gl.FRAGMENT_SHADER, FRAGMENT]]) {
    const shader = gl.createShader(kind);
    gl.shaderSource(shader, source);
    gl.compileShader(shader);
    gl.attachShader(program, shader);
  }
  gl.linkProgram(program);
  if (!gl.getProgramParameter(program, gl.LINK_STATUS)) throw new Error(gl.getProgramInfoLog(program));
  gl.useProgram(program);
  return (name) => gl.getUniformLocation(program, name);
}

function upload(target, packed) {
  const bytes = Uint8Array.from(atob(packed), (letter) => letter.charCodeAt(0));
  gl.bindBuffer(target, gl.createBuffer());
  gl.bufferData(target, bytes, gl.STATIC_DRAW);
  return bytes.length / 4;
}

function prepare(surface) {
  const arrays = gl.createVertexArray();
  gl.bindVertexArray(arrays);
  [[surface.points, 3], [surface.normals, 3], [surface.positions, 1]].forEach(([packed, size], location) => {
    if (!packed) return;
    upload(gl.ARRAY_BUFFER, packed);
    gl.enableVertexAttribArray(location);
    gl.vertexAttribPointer(location, size, gl.FLOAT, false, 0, 0);
  });
  return { ...surface, arrays, count: upload(gl.ELEMENT_ARRAY_BUFFER, surface.triangles) };
}

function draw(uniform, surfaces) {
  canvas.width = canvas.clientWidth * devicePixelRatio;
  canvas.height = canvas.clientHeight * devicePixelRatio;
  gl.viewport(0, 0, canvas.width, canvas.height);
  gl.clearColor(1, 1, 1, 1);
  gl.clear(gl.COLOR_BUFFER_BIT | gl.DEPTH_BUFFER_BIT);
  const [sa, ca] = [Math.sin(camera.azimuth), Math.cos(camera.azimuth)];
  const [se, ce] = [Math.sin(camera.elevation), Math.cos(camera.elevation)];
  const aspect = canvas.width / canvas.height;
  const scale = camera.zoom / (1.1 * Math.max(model.halfHeight, model.radius / aspect));
  // The rows are the camera's right, its up, and the direction toward it.
  gl.uniformMatrix3fv(uniform("turn"), true, [ca, sa, 0, -se * sa, se * ca, ce, ce * sa, -ce * ca, se]);
  gl.uniform3f(uniform("centre"), 0, 0, model.middle);
  gl.uniform3f(uniform("stretch"), scale / aspect, scale, -0.5 / (model.radius + model.halfHeight));
  gl.uniform3f(uniform("shift"), camera.x, camera.y, 0);
  for (const surface of surfaces) {
    if (surface.name.startsWith("cone") && !showCone.checked) continue;
    gl.uniform4fv(uniform("colour"), surface.colour);
    gl.uniform1i(uniform("banded"), Boolean(surface.positions));
    gl.uniform1i(uniform("shaded"), Boolean(surface.normals));
    gl.bindVertexArray(surface.arrays);
    gl.drawElements(gl.TRIANGLES, surface.count, gl.UNSIGNED_INT, 0);
  }
  canvas.dataset.frames = Number(canvas.dataset.frames ?? 0) + 1;
}

function turn(right, down) {
  camera.azimuth -= right;
  camera.elevation = Math.max(-Math.PI / 2, Math.min(Math.PI / 2, camera.elevation + down));
}

function listen(redraw) {
  const on = (target, name, handle) => target.addEventListener(name, (event) => handle(event) === false || redraw());
  let last;
  canvas.addEventListener("pointerdown", (event) => {
    canvas.setPointerCapture(event.pointerId);
    last = event;
  });
  on(canvas, "pointermove", (event) => {
    if (!canvas.hasPointerCapture(event.pointerId) || event.pointerId !== last.pointerId) return false;
    const [right, down] = [event.clientX - last.clientX, event.clientY - last.clientY];
    last = event;
    if (!event.shiftKey) return turn(right / 200, down / 200);
    camera.x += (2 * right) / canvas.clientWidth;
    camera.y -= (2 * down) / canvas.clientHeight;
  });
  on(canvas, "wheel", (event) => {
    event.preventDefault();
    camera.zoom = Math.max(0.3, Math.min(30, camera.zoom * Math.exp(-event.deltaY / 600)));
  });
  const arrows = { ArrowLeft: [-0.1, 0], ArrowRight: [0.1, 0], ArrowUp: [0, -0.1], ArrowDown: [0, 0.1] };
  on(canvas, "keydown", (event) => event.key in arrows && turn(...arrows[event.key]));
  on(canvas, "dblclick", () => Object.assign(camera, home));
  showCone.addEventListener("change", redraw);
  new ResizeObserver(redraw).observe(canvas);
}

if (gl) {
  const uniform = compile();
  const surfaces = model.surfaces.filter((surface) => surface.triangles).map(prepare);
  gl.uniform3fv(uniform("bands"), model.bands.flat());
  gl.enable(gl.DEPTH_TEST);
  gl.enable(gl.BLEND);
  gl.blendFunc(gl.SRC_ALPHA, gl.ONE_MINUS_SRC_ALPHA);
  document.getElementById("flat").hidden = true;
  document.getElementById("viewer").hidden = false;
  let pending;
  listen(() => {
    cancelAnimationFrame(pending);
    pending = requestAnimationFrame(() => draw(uniform, surfaces));
  });
}
