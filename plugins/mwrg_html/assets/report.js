// The whole page: one result, or a run with a list of its games and steps.

const STATUSES = ["error", "limit", "failed", "skipped", "passed"];
const FEW_GAMES = 6;
const MOST_COMPARED = 8;

const worstStatus = (steps) => STATUSES.find((name) => steps.some((step) => step.status === name));
const light = (status) => html("i", { class: `light ${status}`, role: "img", "aria-label": status });

/** The frontiers of a matrix's cells in one plot, if the step is such a cell. */
function comparisonCard(game, step, place) {
  const stem = (id) => id.replace(/\[.*\]$/s, "[");
  const isAlike = ({ id, answer }) => stem(id) === stem(step.id) && answer?.order === "componentwise" &&
    !answer.bound && answer.dimensions.length === 2 &&
    String(answer.dimensions) === String(step.answer.dimensions);
  const cells = step.answer ? game.steps.filter(isAlike) : [];
  if (!cells.includes(step) || cells.length < 2 || cells.length > MOST_COMPARED) return null;
  if (!cells.some(({ answer }) => answer.points.length)) return null;
  const series = cells.map((cell) => ({
    answer: cell.answer,
    name: cell.id.slice(stem(cell.id).length, -1),
    link: `#${place + 1}.${game.steps.indexOf(cell) + 1}`,
    isCurrent: cell === step,
  }));
  const key = series.map(({ answer, name, link, isCurrent }, number) =>
    html("li", { class: `series series-${number}${isCurrent ? " current" : ""}` },
      html("a", { href: link }, name),
      html("small", {}, answer.count ? counted(answer.count, "point") : "none ensured")));
  return card("comparison", "The matrix's frontiers",
    html("div", {}, comparisonPlot(series), html("ul", {}, key)));
}

function showStep(main, report, game, step) {
  const status = [badge(step.status), html("span", { class: "place" }, `${game.name} › ${step.id}`)];
  // A step that passed has said all it has to say in its answer.
  const message = (step.status !== "passed" || !step.answer) && step.message;
  const remarks = [
    message ? html("pre", { class: `message ${step.status}` }, message) : null,
    step.files?.length > 0 && note("Wrote ", html("code", {}, step.files.join(", "))),
    comparisonCard(game, step, report.games.indexOf(game)),
  ];
  if (step.answer) return showAnswer(main, report.arenas[step.arena], step.answer, status, remarks);
  const heading = html("h2", {}, step.kind ? `${step.id} (${step.kind})` : step.id);
  const facts = html("p", { class: "facts" }, status);
  fill(main, html("div", { class: "verdict" }, facts, heading), remarks);
}

function showRun(report, main) {
  const entries = [];
  const groups = report.games.map((game, g) => {
    const own = game.steps.map((step, s) => {
      const link = html("a", { href: `#${g + 1}.${s + 1}` }, light(step.status), step.id);
      return { game, step, link };
    });
    entries.push(...own);
    const worst = worstStatus(game.steps);
    const isOpen = report.games.length <= FEW_GAMES || worst !== "passed";
    const element = html("details", { open: isOpen && "" },
      html("summary", {}, light(worst), html("span", {}, game.name)), own.map(({ link }) => link));
    return { own, element };
  });

  const search = html("input", {
    type: "search", placeholder: "Find a game or step", "aria-label": "Find a game or step",
    oninput: filter,
  });
  const tallies = STATUSES.flatMap((status) => {
    const count = entries.filter(({ step }) => step.status === status).length;
    const box = html("input", { type: "checkbox", value: status, onchange: filter });
    return count ? html("label", { class: `badge ${status}` }, box, `${grouped(count)} ${status}`) : [];
  });

  function filter() {
    const wanted = tallies.map((label) => label.firstChild).filter((box) => box.checked);
    const text = search.value.toLowerCase();
    for (const { own, element } of groups) {
      for (const { game, step, link } of own) {
        link.hidden = !`${game.name} ${step.id}`.toLowerCase().includes(text) ||
          (wanted.length > 0 && !wanted.some((box) => box.value === step.status));
      }
      element.hidden = own.every(({ link }) => link.hidden);
    }
  }

  function follow() {
    const worst = worstStatus(entries.map(({ step }) => step));
    const entry = entries.find(({ link }) => link.hash === location.hash) ??
      entries.find(({ step }) => step.status === worst);
    if (!entry) return;
    for (const { link } of entries) link.ariaCurrent = link === entry.link ? "page" : null;
    entry.link.parentNode.open = true;
    entry.link.scrollIntoView({ block: "nearest" });
    showStep(main, report, entry.game, entry.step);
  }

  const size = `${counted(report.games.length, "game")}, ${counted(entries.length, "step")}`;
  document.querySelector("header").append(
    html("span", { class: "size" }, size),
    html("div", { class: "tallies", role: "group", "aria-label": "Show only" }, tallies));
  main.before(html("nav", { "aria-label": "Steps" },
    html("button", { class: "skip", onclick: () => main.focus() }, "Skip to the result"),
    report.games.length > FEW_GAMES && search, groups.map(({ element }) => element)));
  addEventListener("hashchange", follow);
  follow();
}

const report = JSON.parse(document.getElementById("data").textContent);
const main = html("main", { tabindex: -1 });
document.body.append(html("div", { class: "frame" }, main));
if (report.games) showRun(report, main);
else showAnswer(main, report.arena, report.answer);
