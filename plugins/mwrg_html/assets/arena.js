// The arena, as in the paper: round for player 1, square for player 2, a double border for targets.

const VERTEX_HEIGHT = 36;
const SMALLEST_SCALE = 0.62;
const TALLEST = 480;

function outline({ player, width }, name, grow = 0) {
  const [rx, ry] = [width / 2 + grow, VERTEX_HEIGHT / 2 + grow];
  if (player === 1) return svg("ellipse", { class: name, rx, ry });
  return svg("rect", { class: name, x: -rx, y: -ry, width: 2 * rx, height: 2 * ry, rx: 2 });
}

function arrowhead([x, y], [tipX, tipY]) {
  const degrees = (Math.atan2(tipY - y, tipX - x) * 180) / Math.PI;
  const transform = `translate(${tipX},${tipY}) rotate(${degrees})`;
  return svg("path", { class: "head", d: "M1,0L-9,4.2V-4.2Z", transform });
}

function edgeMark({ curve, tip, at: [x, y], label }) {
  const d = `M${curve[0]}C${curve.slice(1).join(" ")}`;
  const top = y + 4 - 7 * (label.length - 1);
  return svg("g", { class: "edge" },
    svg("path", { class: "reach", d }),
    svg("path", { class: "wire", d }),
    arrowhead(curve.at(-1), tip),
    label.map((text, row) => svg("text", { x, y: top + 14 * row }, text)));
}

function vertexMark(vertex) {
  const corner = `translate(${vertex.width / 2 - 3},${-VERTEX_HEIGHT / 2 + 2})`;
  return svg("g", { class: "vertex", transform: `translate(${vertex.at})` },
    svg("title", {}, vertex.name),
    outline(vertex, "halo", 8),
    vertex.target && outline(vertex, "body", 3.5),
    outline(vertex, "body"),
    svg("text", { y: 4.5 }, vertex.label),
    svg("g", { class: "memory", transform: corner },
      svg("circle", { r: 8 }), svg("text", { y: 3.6 })));
}

/** The picture. `fit` sizes it once it is on the page; `mark` shows a position in a play. */
function arenaPicture(arena) {
  const edges = arena.edges.map(edgeMark);
  const vertices = new Map(arena.vertices.map((vertex) => [vertex.name, vertexMark(vertex)]));
  const picture = svg("svg", { class: "arena", role: "img", "aria-label": "The arena" },
    arena.entrance && edgeMark(arena.entrance), edges, [...vertices.values()]);
  const element = html("div", { class: "scroll canvas" }, picture);

  function fit() {
    const { x, y, width, height } = picture.getBBox();
    picture.setAttribute("viewBox", `${x - 4} ${y - 4} ${width + 8} ${height + 8}`);
    picture.style.maxWidth = `${Math.min(1.15, TALLEST / (height + 8)) * (width + 8)}px`;
    picture.style.minWidth = `${SMALLEST_SCALE * (width + 8)}px`;
  }

  function mark({ machine, here, ahead, trail }, take) {
    const roles = new Map();
    const states = new Map();
    for (const state of ahead) {
      for (const edge of state.blocks ?? []) if (!roles.has(edge)) roles.set(edge, "blocked");
      const role = machine.ending ? "losing" : state.player === 1 ? "chosen" : "answered";
      for (const move of state.moves) roles.set(move.edge, role);
      states.set(state.vertex, (states.get(state.vertex) ?? 0) + 1);
    }
    for (const { move } of trail) roles.set(move.edge, "walked");
    edges.forEach((edge, number) => {
      const move = here.moves.find((move) => move.edge === number);
      edge.setAttribute("class", `edge ${roles.get(number) ?? "idle"}${move ? " open" : ""}`);
      edge.onclick = move ? () => take(move) : null;
    });
    const passed = new Set(trail.map(({ state }) => state.vertex));
    for (const [name, vertex] of vertices) {
      const role = name === here.vertex ? "here" : states.has(name) ? "ahead" : "idle";
      vertex.setAttribute("class", `vertex ${role === "idle" && passed.has(name) ? "" : role}`);
      vertex.classList.toggle("remembers", !machine.ending && states.get(name) > 1);
      vertex.querySelector(".memory text").textContent = states.get(name) ?? "";
    }
    picture.classList.toggle("loss", Boolean(machine.ending));
    keepInSight(vertices.get(here.vertex));
  }

  function clear() {
    for (const edge of edges) Object.assign(edge, { onclick: null }).setAttribute("class", "edge");
    for (const vertex of vertices.values()) vertex.setAttribute("class", "vertex");
  }

  function keepInSight(vertex) {
    const [inner, outer] = [vertex, element].map((box) => box.getBoundingClientRect());
    element.scrollBy(
      inner.x + inner.width / 2 - outer.x - outer.width / 2,
      inner.y + inner.height / 2 - outer.y - outer.height / 2);
  }

  return { element, fit, mark, clear };
}

function arenaKey(arena, answer, machine) {
  const item = (name, text) => html("li", {}, html("i", { class: `key ${name}` }), text);
  const isStrategy = Boolean(machine) && !machine.ending;
  return [
    item("round", "player 1"),
    item("square", "player 2"),
    item("round double", "target"),
    isStrategy && item("stroke chosen", answer.permissive ? "allowed" : "strategy"),
    isStrategy && answer.permissive && item("stroke blocked", "blocked"),
    isStrategy && machine.memory > 1 && item("count", "memory states"),
    Boolean(machine?.ending) && item("stroke losing", "losing play"),
    html("li", {}, `weights: ${vectorText(arena.dimensions)}`),
  ];
}

function arenaSummary({ counts }) {
  const figure = (name, count) =>
    html("div", {}, html("dt", {}, name), html("dd", {}, grouped(count)));
  return [
    html("dl", { class: "figures" },
      figure("vertices", counts.vertices), figure("edges", counts.edges),
      figure("vertices of player 2", counts.player2), figure("targets", counts.targets)),
    counts.vertices > 0 && note("This game is too large for a readable picture."),
  ];
}
