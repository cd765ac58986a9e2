// Stepping through a play: the reader moves for player 2, and the strategy answers.

const vectorPlus = (a, b) => a.map((x, i) => plus(x, b[i]));

/** For each state, the worst sum still to come in each dimension. */
function worstAhead({ states, start }, zero) {
  const worst = [];
  const stack = [start];
  while (stack.length) {
    const { moves } = states[stack.at(-1)];
    const waiting = moves.filter((move) => !worst[move.next]);
    for (const move of waiting) stack.push(move.next);
    if (waiting.length) continue;
    const sums = moves.map((move) => vectorPlus(move.cost, worst[move.next]));
    worst[stack.pop()] = sums.reduce((a, b) => a.map((x, i) => greater(x, b[i])), zero);
  }
  return worst;
}

function statesFrom({ states }, first) {
  const reached = new Set([first]);
  for (const state of reached) for (const move of states[state].moves) reached.add(move.next);
  return [...reached].map((state) => states[state]);
}

function meter(name, spent, worst, budget, widest) {
  const whole = greater(widest, budget ?? "0");
  const percent = (value) => `${100 * share(value, "0", whole)}%`;
  const bar = (kind, value) => html("i", { class: kind, style: `width:${percent(value)}` });
  const isOver = budget != null && compare(spent, budget) > 0;
  const rest = budget == null ? "no bound"
    : isOver ? `over by ${minus(spent, budget)}` : `${minus(budget, spent)} left`;
  return html("div", { class: `meter${isOver ? " over" : ""}` },
    html("span", { class: "what" }, name),
    html("span", { class: "amount" }, html("b", {}, spent), budget != null && ` of ${budget}`),
    html("span", { class: "track" },
      bar("worst", worst), bar("spent", spent), budget != null && bar("most", budget)),
    html("span", { class: "rest" }, rest),
    html("span", { class: "outlook" }, worst !== spent && `at worst ${worst} in the end`));
}

function promptAt(here, machine, spent, answer) {
  const at = html("b", {}, here.vertex);
  if (!here.moves.length) {
    if (machine.ending === "loop") return ["Back at ", at, ": this loop goes on for ever."];
    if (machine.ending === "dead end") {
      return [at, here.progress ? " ends the play, and player 1 loses." : " is a dead end, so player 1 loses."];
    }
    const cost = `, with ${namedText(spent, answer.dimensions)}.`;
    return here.progress ? ["Done at ", at, cost] : ["Target ", at, ` reached${cost}`];
  }
  if (machine.ending) return [`Player ${here.player} moves at `, at, "."];
  if (here.player === 2) return ["Your move, as player 2, at ", at, "."];
  if (!answer.permissive) return ["The strategy moves at ", at, "."];
  const blocks = here.blocks ? `blocks ${counted(here.blocks.length, "edge")}` : "blocks nothing";
  return [`The multi-strategy ${blocks} at `, at, here.moves[1] ? ". Pick any move." : "."];
}

/** The panel for one strategy or losing play. It keeps `picture`, if there is one, in step. */
function playPanel(answer, { machine, point }, picture) {
  const budget = answer.bound ?? answer.points[point];
  const zero = answer.dimensions.map(() => "0");
  const worst = worstAhead(machine, zero);
  const widest = machine.cost ?? worst[machine.start];
  const hasLatePenalty = answer.permissive && Boolean(machine.ending);
  const trail = [];
  const prompt = html("p", { class: "prompt", "aria-live": "polite" });
  const progress = html("p", { class: "progress" });
  const moves = html("div", { class: "moves" });
  const route = html("p", { class: "route" });
  const meters = html("div", { class: "meters" });
  const back = html("button", { onclick: () => rewind(trail.length - 1) }, "Back");
  const restart = html("button", { onclick: () => rewind(0) }, "Restart");
  const position = () => trail.at(-1)?.move.next ?? machine.start;
  const spentSoFar = () => trail.at(-1)?.spent ?? zero;

  function take(move) {
    const state = machine.states[position()];
    trail.push({ state, move, spent: vectorPlus(spentSoFar(), move.cost) });
    show();
    (moves.firstChild ?? restart).focus({ preventScroll: true });
  }

  function rewind(length) {
    trail.length = Math.max(0, length);
    show();
    if (!trail.length || !element.contains(document.activeElement)) moves.firstChild?.focus();
  }

  function moveButton(move, place) {
    const cost = hasLatePenalty ? move.cost.slice(0, -1) : move.cost;
    return html("button", { class: "move", onclick: () => take(move) },
      place < 9 && html("kbd", { "aria-hidden": "true" }, String(place + 1)),
      html("span", {}, move.action && `${move.action} `, "→ ",
        html("b", {}, machine.states[move.next].vertex)),
      html("small", {}, `+${vectorText(cost)}`, move.fault && ", a fault"));
  }

  function show() {
    const here = machine.states[position()];
    const spent = (!here.moves.length && machine.cost) || spentSoFar();
    const outlook = machine.cost ? spent : vectorPlus(spent, worst[position()]);
    const recent = [...trail.slice(-12).map(({ state }) => state.vertex), here.vertex];
    fill(prompt, promptAt(here, machine, spent, answer));
    fill(progress, here.progress);
    fill(moves, here.moves.map(moveButton));
    fill(route, trail.length > 12 && "… → ", trail.length > 0 && recent.join(" → "));
    fill(meters, answer.dimensions.map((name, i) =>
      meter(name, spent[i], outlook[i], budget[i], widest[i])));
    back.disabled = restart.disabled = !trail.length;
    picture?.mark({ machine, here, ahead: statesFrom(machine, position()), trail }, take);
  }

  function onkeydown(event) {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    const move = /^[1-9]$/.test(event.key) && machine.states[position()].moves[event.key - 1];
    if (move) take(move);
    else if (event.key === "Backspace") rewind(trail.length - 1);
  }

  const isRanked = answer.order !== "componentwise" && zero.length > 1;
  const element = html("div", { class: "play", onkeydown },
    html("div", { class: "turn" },
      prompt, progress, moves, html("div", { class: "undo" }, route, back, restart)),
    html("div", {}, meters,
      hasLatePenalty && note("This play's penalty is added at its end."),
      isRanked && note(`The order is ${answer.order}, so one dimension alone may go over.`)));
  return { element, show };
}
