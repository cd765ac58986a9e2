// The frontier. Each plot returns its SVG; a mark that can be picked has `data-choice`.

const PLOT = { width: 340, height: 300, top: 26, bottom: 258 };

function frontierPlot(answer) {
  const size = answer.dimensions.length;
  const isFront = answer.order === "componentwise" && size > 1;
  const [width, height, marks] = (!isFront ? rulers : size === 2 ? staircase : parallel)(answer);
  const label = `Plot of ${counted(answer.points.length, "point")}`;
  const frame = { viewBox: `0 0 ${width} ${height}`, role: "img", "aria-label": label };
  const plot = svg("svg", { class: "plot", ...frame }, marks);
  plot.style.minWidth = width > PLOT.width ? `${width}px` : "";
  return plot;
}

/** The axis of one dimension: its ticks, their labels, and where a number goes. */
function axis(answer, dimension) {
  const values = [...answer.points, answer.bound ?? []].map((point) => point[dimension]);
  const ticks = ticksAround(values.filter((value) => value != null));
  const place = (value, from, to) => from + share(value, ticks[0], ticks.at(-1)) * (to - from);
  // Long ticks differ only in a few digits. The table beside the plot has them in full.
  const isLong = ticks.some((tick) => tick.length > 8);
  const labels = !isLong ? ticks : ticks.map((tick) => `+${brief(minus(tick, ticks[0]))}`);
  const name = clipped(answer.dimensions[dimension], 24);
  return { ticks, labels, place, name, origin: isLong ? ` from ${clipped(ticks[0], 26)}` : "" };
}

/** A round number in few characters. */
function brief(text) {
  if (text.length <= 6) return text;
  const digits = text.replace(".", "");
  const power = text.split(".")[0].length - 1 - digits.search(/[1-9]/);
  return `${digits.replace(/^0+|0+$/g, "").replace(/^(\d)(?=\d)/, "$1.")}e${power}`;
}

const line = (name, x1, y1, x2, y2) => svg("line", { class: name, x1, y1, x2, y2 });
const words = (name, x, y, text) => svg("text", { class: name, x, y }, text);

/** One mark for each point, made by `shape`, with those that can be picked on top. */
function pointMarks(answer, shape) {
  const choices = new Map(answer.choices.map((choice, number) => [choice.point, number]));
  const marks = answer.points.map((point, number) =>
    svg("g", { class: "point", "data-choice": choices.get(number) },
      svg("title", {}, namedText(point, answer.dimensions)), shape(point)));
  return marks.sort((a, b) => ("choice" in a.dataset) - ("choice" in b.dataset));
}

function dot(answer, cx, cy) {
  const r = answer.points.length > 30 ? 2.5 : 5;
  return [svg("circle", { class: "reach", cx, cy, r: 2.4 * r }), svg("circle", { cx, cy, r })];
}

/** The grid and the axes of two dimensions, and where a value goes on each. */
function plane(answer, width = PLOT.width) {
  const [across, up] = [axis(answer, 0), axis(answer, 1)];
  const { height, top, bottom } = PLOT;
  const [left, right] = [12 + 6.5 * Math.max(...up.labels.map((x) => x.length)), width - 18];
  const x = (value) => (value == null ? right : across.place(value, left, right));
  const y = (value) => (value == null ? top : up.place(value, bottom, top));
  const stride = across.labels.some((label) => label.length > 5) ? 2 : 1;
  const marks = [
    up.ticks.map((tick, i) => [
      line("grid", left, y(tick), right, y(tick)),
      words("tick end", left - 7, y(tick) + 4, up.labels[i]),
    ]),
    across.ticks.map((tick, i) => [
      line("grid", x(tick), top, x(tick), bottom),
      i % stride === 0 && words("tick middle", x(tick), bottom + 16, across.labels[i]),
    ]),
    words("name", 0, 12, `↑ ${up.name}${up.origin}`),
    words("name end", right, height - 6, `${across.name}${across.origin} →`),
  ];

  function stairsOf(points) {
    const lowest = [];  // A given strategy's point may lie above the frontier.
    for (const point of points) {
      if (!lowest.length || compare(point[1], lowest.at(-1)[1]) < 0) lowest.push(point);
    }
    const steps = lowest.map(([a, b]) => `H${x(a)}V${y(b)}`).join("");
    return `M${x(lowest[0][0])},${top}${steps}H${right}`;
  }

  return { marks, x, y, left, right, stairsOf };
}

/** Several frontiers of the same two dimensions, each `{ answer, name, isCurrent }`. */
function comparisonPlot(series) {
  const width = 2 * PLOT.width;
  const points = series.flatMap(({ answer }) => answer.points);
  const { marks, x, y, stairsOf } = plane({ points, dimensions: series[0].answer.dimensions }, width);
  const frontiers = series.map(({ answer, name, isCurrent }, place) => answer.points.length > 0 &&
    svg("g", { class: `series series-${place}${isCurrent ? " current" : ""}` },
      svg("path", { class: "stairs", d: stairsOf(answer.points) }),
      answer.points.length <= 30 && answer.points.map((point) =>
        svg("circle", { cx: x(point[0]), cy: y(point[1]), r: 4 },
          svg("title", {}, `${name}: ${namedText(point, answer.dimensions)}`)))));
  const label = `Plot of ${counted(series.length, "frontier")}`;
  const frame = { viewBox: `0 0 ${width} ${PLOT.height}`, role: "img", "aria-label": label };
  return svg("svg", { class: "plot", ...frame }, marks, frontiers);
}

function staircase(answer) {
  const { width, height, top, bottom } = PLOT;
  const { marks, x, y, left, right, stairsOf } = plane(answer);
  const stairs = stairsOf(answer.points);
  marks.push(
    svg("path", { class: "ensured", d: `${stairs}V${top}Z` }),
    svg("path", { class: "stairs", d: stairs }),
    words("region end", right - 6, top + 14, "ensured"),
  );
  if (answer.bound) {
    const [a, b] = [x(answer.bound[0]), y(answer.bound[1])];
    marks.push(
      answer.bound[0] != null && line("bound", a, b, a, bottom),
      answer.bound[1] != null && line("bound", left, b, a, b),
      words("bound-name", left + 5, answer.bound[1] == null ? bottom - 6 : b - 5, "bound"),
    );
  }
  return [width, height, [marks, pointMarks(answer, ([a, b]) => dot(answer, x(a), y(b)))]];
}

function parallel(answer) {
  const axes = answer.dimensions.map((_, dimension) => axis(answer, dimension));
  const width = Math.max(PLOT.width, 68 * axes.length);
  const [top, bottom] = [PLOT.top + 6, PLOT.height - 32];
  const gap = (width - 84) / (axes.length - 1);
  const x = (i) => 52 + i * gap;
  const y = (value, i) => axes[i].place(value, bottom, top);
  const thread = (point) => {
    const points = point.map((value, i) => `${x(i)},${y(value, i)}`).join(" ");
    return [svg("polyline", { class: "reach", points }), svg("polyline", { points })];
  };
  const rails = axes.map(({ ticks, labels, name, origin }, i) => [
    line("rail", x(i), top, x(i), bottom),
    svg("g", {}, svg("title", {}, name + origin),
      words("name middle", x(i), 14, clipped(name, Math.floor(Math.min(gap, 76) / 6.5))),
      origin && words("tick middle", x(i), bottom + 18, "from least")),
    ticks.map((tick, k) => words("tick end", x(i) - 6, y(tick, i) + 4, labels[k])),
  ]);
  const bounds = (answer.bound ?? []).map((most, i) =>
    most != null && line("limit", x(i) - 4, y(most, i), x(i) + 14, y(most, i)));
  const key = answer.bound && [
    line("limit", 4, PLOT.height - 6, 18, PLOT.height - 6),
    words("bound-name", 23, PLOT.height - 2, "bound"),
  ];
  return [width, PLOT.height, [pointMarks(answer, thread), rails, bounds, key]];
}

/** A ruler for each dimension, by priority: for one dimension, and for orders with one value. */
function rulers(answer) {
  const names = answer.priority.length ? answer.priority : answer.dimensions;
  const [left, right, row] = [18, PLOT.width - 18, 72];
  const rows = names.map((name, place) => {
    const dimension = answer.dimensions.indexOf(name);
    const ruler = axis(answer, dimension);
    const x = (value) => ruler.place(value, left, right);
    return { ...ruler, dimension, x, y: place * row + 42, most: answer.bound?.[dimension] };
  });
  const marks = rows.map(({ ticks, labels, name, origin, x, y, most }) => [
    words("name", 0, y - 28, name + origin),
    line("rail", left, y, right, y),
    ticks.map((tick, i) => [
      line("rail", x(tick), y, x(tick), y + 4),
      words("tick middle", x(tick), y + 19, labels[i]),
    ]),
    most != null && line("limit", x(most), y - 9, x(most), y + 7),
    most != null && words("bound-name middle", x(most), y - 13, "bound"),
  ]);
  const dots = (point) => rows.map(({ dimension, x, y }) => dot(answer, x(point[dimension]), y));
  return [PLOT.width, row * rows.length, [marks, pointMarks(answer, dots)]];
}
