// One result: the verdict, the frontier, and the arena under whatever is picked.

function verdictHeading(answer, arena, status) {
  const { vertices, edges } = arena.counts;
  const facts = [
    `${counted(vertices, "vertex", "vertices")}, ${counted(edges, "edge")}`,
    answer.verdict && `${answer.order} order${answer.permissive ? ", permissive" : ""}`,
    answer.solver && `solver ${answer.solver}`,
  ];
  return html("div", { class: "verdict" },
    html("p", { class: "facts" }, status ?? (answer.verdict && badge(answer.verdict)),
      facts.filter(Boolean).map((fact) => html("span", {}, fact))),
    html("h2", {}, answer.headline),
    answer.details.map((detail) => html("p", { class: "detail" }, detail)));
}

/** The plot and the list of choices, which are radio buttons, so that the arrow keys pick. */
function frontierCard(answer, pick) {
  const plot = answer.points.length > 0 && frontierPlot(answer);
  const rows = answer.choices.map((choice, number) => {
    const point = answer.points[choice.point];
    const label = choice.title ?? namedText(point, answer.dimensions);
    const radio = html("input", { type: "radio", name: "choice", "aria-label": label });
    const memory = choice.machine?.memory;
    const content = choice.title
      ? html("td", { class: "title", colspan: answer.dimensions.length + 1 }, choice.title)
      : cells([...point, html("small", {}, memory > 1 ? String(memory) : memory && "none")]);
    return html("tr", { onclick: () => choose(number) }, html("td", {}, radio), content);
  });

  function choose(number) {
    rows[number].querySelector("input").checked = true;
    for (const mark of plot ? plot.querySelectorAll(".point") : []) {
      mark.classList.toggle("picked", mark.dataset.choice === String(number));
    }
    const [row, frame] = [rows[number], list].map((box) => box.getBoundingClientRect());
    list.scrollBy(0, Math.max(0, row.bottom - frame.bottom) + Math.min(0, row.top - frame.top - 32));
    pick(answer.choices[number]);
  }

  function onclick(event) {
    const mark = event.target.closest("[data-choice]");
    if (mark) choose(Number(mark.dataset.choice));
  }

  const hasMemory = answer.choices.some((choice) => choice.machine?.memory);
  const list = table(["", ...answer.dimensions, hasMemory ? "memory" : ""], rows);
  const isFrontier = answer.order === "componentwise" && answer.dimensions.length > 1;
  const title = !plot ? "Plays" : !answer.count ? "Ensured" : isFrontier ? "Frontier" : "Value";
  const element = card("frontier", title,
    plot && html("div", { class: "scroll", onclick }, plot), list, frontierSummary(answer));
  return { element, choose };
}

function frontierSummary({ count, points, choices, ranges, dimensions }) {
  const listed = choices.filter((choice) => !choice.title).length;
  if (count <= listed) return null;
  const plotted = count > points.length ? `${grouped(points.length)} are plotted and ` : "";
  const spans = ranges.map(([least, most], i) => `${dimensions[i]} ${least} to ${most}`);
  return note(`Of ${grouped(count)} points, ${plotted}${listed} are listed, evenly spread. `,
    `They span ${spans.join(", ")}.`);
}

function valuesCard({ count, rows, complete }) {
  const frontier = (size, points) =>
    !size ? (complete ? "cannot win" : "unknown")
      : points.map(vectorText).join(" ") +
        (size > points.length ? ` and ${grouped(size - points.length)} more` : "");
  return card("values", "Every vertex",
    table(["vertex", "value"],
      rows.map(([name, size, points]) => html("tr", {}, cells([name, frontier(size, points)])))),
    count > rows.length && note(`The first ${rows.length} of ${grouped(count)} vertices.`));
}

/** Fills `main`, which must be on the page already, since the picture is measured there. */
function showAnswer(main, arena, answer, status = null, remarks = null) {
  const picture = arena.vertices && arenaPicture(arena);
  const key = html("ul", { class: "legend" }, arenaKey(arena, answer, null));
  const stage = html("div", { class: "stage" });
  const arenaCard = card("board", "Arena",
    picture ? [picture.element, key] : arenaSummary(arena), stage);

  function pick(choice) {
    const point = answer.points[choice.point];
    const kind = answer.permissive ? "Multi-strategy" : "Strategy";
    const title = choice.title ?? `${kind} for ${namedText(point, answer.dimensions)}`;
    fill(arenaCard.firstChild, choice.machine ? title : "Arena");
    fill(key, arenaKey(arena, answer, choice.machine));
    if (choice.machine) {
      const panel = playPanel(answer, choice, picture);
      fill(stage, panel.element);
      panel.show();
    } else {
      picture?.clear();
      fill(stage, note(answer.lack, " For this point's strategy, solve with ",
        html("code", {}, `--strategy FILE --point ${point.join(",")}`), "."));
    }
  }

  const hasChoice = answer.points.length > 0 || answer.choices.length > 1;
  const frontier = hasChoice && frontierCard(answer, pick);
  fill(main, verdictHeading(answer, arena, status), remarks,
    html("div", { class: frontier ? "cards paired" : "cards" },
      frontier && frontier.element, arenaCard, answer.values && valuesCard(answer.values)));
  picture?.fit();
  if (frontier) frontier.choose(answer.picked);
  else if (answer.choices.length) pick(answer.choices[0]);
}
