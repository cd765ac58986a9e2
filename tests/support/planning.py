"""Random planning problems as nested tuples, and what they mean, found by brute force.

Nothing here comes from the reader: it sees only the text.
"""

import random
from dataclasses import replace
from fractions import Fraction
from itertools import product

from mwrg_core import Game, Source
from mwrg_core.api.load import Reading, game_from_sources

MEMBERS = {"thing": ("a", "b", "c"), "small": ("a", "b"), "odd": ("c",), "none": ()}
ARITIES = {"p": 0, "q": 0, "r": 0, "s": 0, "u": 1, "v": 1, "fixed": 1, "link": 2}
FLUENTS = ("p", "q", "r", "s", "u", "v")
FACTS = [(name, *x) for name, n in ARITIES.items() for x in product(MEMBERS["thing"], repeat=n)]
TOLLS = {"a": 0, "b": 2, "c": Fraction(1, 2)}


def text_of(part):
    return f"({' '.join(map(text_of, part))})" if isinstance(part, tuple) else str(part)


def read(domain, problem, **options):
    sources = [Source("domain.pddl", domain.encode()), Source("problem.pddl", problem.encode())]
    return game_from_sources(sources, Reading(options=options))


class RandomProblem:
    def __init__(self, seed, functions):
        self.random = rng = random.Random(seed)
        self.functions = functions
        self.has_guarded_choice = False
        is_symmetric = rng.random() < 0.4  # Then a and b differ at most in their tolls and fluents.
        self._constants = ["c"] if is_symmetric else ["a", "b", "c"]
        self._richness = rng.choice([0, 0.15, 0.4])
        self.actions = [self._action(f"act{i}") for i in range(rng.randint(4, 8))]
        self.initial = frozenset(
            x for x in FACTS if rng.random() < (0.3 if x[0] in FLUENTS else 0.6)
        )
        if is_symmetric:
            self.initial |= {_swapped(x) for x in self.initial if x[0] != "u"}
        state = self.initial
        for _ in range(6):
            outcomes = [after for move in self.moves(state).values() for after, _ in move]
            state = rng.choice(outcomes or [state])
        changed = sorted(state ^ self.initial) or [("p",)]
        wanted = rng.sample(changed, min(len(changed), rng.randint(2, 4)))
        self.goal = ("and", *(("not", x) if x in self.initial else x for x in wanted))
        if len(functions) > 1 and len(wanted) > 2:
            self.goal = ("and", self.goal[1], ("or", *self.goal[2:]))
        if is_symmetric:
            self.goal = (rng.choice(["and", "or"]), self.goal, _swapped(self.goal))
        if rng.random() < self._richness:
            self.goal = (rng.choice(["and", "or"]), self.goal, self._condition((), 2))

    def _atom(self, scope, names):
        name = self.random.choice(names)
        return (name, *self.random.choices([*scope * 4, *self._constants], k=ARITIES[name]))

    def _declaration(self):
        return self.random.choice(["?x", "?y"]), "-", self.random.choice([*MEMBERS, "thing"])

    def _condition(self, scope, depth):
        rng = self.random
        if not depth or rng.random() > self._richness:
            atom = self._atom(scope, list(ARITIES))
            if scope and rng.random() < 0.1:
                atom = ("=", rng.choice(scope), rng.choice([*scope, "c"]))
            return ("not", atom) if rng.random() < 0.25 else atom
        word = rng.choice(["and", "or", "not", "imply", "forall", "exists"])
        if word in ("forall", "exists"):
            variable = self._declaration()
            return word, variable, self._condition((*scope, variable[0]), depth - 1)
        count = {"not": 1, "imply": 2}.get(word, rng.randint(0, 3))
        return word, *(self._condition(scope, depth - 1) for _ in range(count))

    def _effect(self, scope, depth):
        rng, chance = self.random, self.random.random()
        if depth and chance < 0.2:
            return "oneof", *(
                self._effects(scope, depth - 1, 1) for _ in range(rng.choice([1, 2, 2, 3]))
            )
        if depth and chance < 0.2 + self._richness / 2:
            body = self._effects(scope, depth - 1, 1)
            self.has_guarded_choice |= "oneof" in text_of(body)
            return "when", self._condition(scope, 1), body
        if depth and chance < 0.2 + self._richness * 0.7:
            variable = self._declaration()
            return "forall", variable, self._effect((*scope, variable[0]), depth - 1)
        if self.functions and chance > 0.85:
            return self._increase(rng.choice(self.functions), scope)
        atom = self._atom(scope, FLUENTS)
        return ("not", atom) if rng.random() < 0.35 else atom

    def _increase(self, function, scope):
        amount = self.random.choice(
            [0, 1, 1, 3, "0.25", ("toll", self.random.choice([*scope, "b"]))]
        )
        return "increase", (function,), amount

    def _effects(self, scope, depth, least):
        return "and", *(self._effect(scope, depth) for _ in range(self.random.randint(least, 2)))

    def _action(self, name):
        rng = self.random
        scope = ("?x", "?y")[: rng.choice([0, 1, 1, 2])]
        parameters = tuple(x for v in scope for x in (v, "-", rng.choice(["thing", "small"])))
        tests = [self._condition(scope, 2) for _ in range(rng.randint(0, 2))]
        costs = zip(self.functions, rng.choice([(0, 5), (1, 3), (3, 1), (5, 0)]), strict=False)
        effects = [*self._effects(scope, 2, 2), *(("increase", (f,), cost) for f, cost in costs)]
        if tests and tests[0][0] in FLUENTS and rng.random() < 0.6:
            effects.append(("not", tests[0]))
        return name, parameters, ("and", *tests), tuple(effects)

    def texts(self):
        predicates = [(name, *("?x", "?y")[:n]) for name, n in ARITIES.items()]
        actions = [
            (":action", name, ":parameters", listed, ":precondition", test, ":effect", effect)
            for name, listed, test, effect in self.actions
        ]
        domain = (
            *("define", ("domain", "random"), "(:types small odd - thing none)"),
            *("(:constants a b - small c - odd)", (":predicates", *predicates)),
            *("(:functions (time) (fuel) (toll ?x))", *actions),
        )
        tolls = [("=", ("toll", name), float(toll)) for name, toll in TOLLS.items()]
        start = (":init", *sorted(self.initial), *tolls)
        problem = ("define", ("problem", "one"), "(:domain random)", start, (":goal", self.goal))
        return text_of(domain), text_of(problem)

    def moves(self, state):
        """For each ground action that applies, the state and the cost of each outcome."""
        found = {}
        for name, parameters, test, effect in self.actions:
            for binding in _bindings(parameters, {}):
                if holds(test, state, binding):
                    outcomes = _outcomes(effect, state, binding)
                    found[text_of((name, *binding.values()))] = [
                        self._after(state, x) for x in outcomes
                    ]
        return found

    def _after(self, state, events):
        deleted, added = ({x[1] for x in events if x[0] == kind} for kind in ("delete", "add"))
        cost = [sum(x[1] for x in events if x[0] == function) for function in self.functions]
        return state - deleted | added, cost or [1]

    def game(self, most_states):
        """Every reachable state, with a label for each fact. Costs lie on the outcomes' edges."""
        states, edges, middles = {self.initial: "0"}, [], set()
        free = [0] * max(1, len(self.functions))
        for state in (queue := [self.initial]):
            if len(queue) > most_states:
                return None
            for action, outcomes in self.moves(state).items():
                tail = states[state]
                if len(outcomes) > 1:
                    edges.append((tail, tail := f"{tail} {action}", free))
                    middles.add(tail)
                for place, (after, cost) in enumerate(outcomes):
                    if after not in states:
                        states[after] = str(len(states))
                        queue.append(after)
                    edges.append((tail, states[after], cost, None, None, place > 0))
        dimensions = self.functions or ["steps"]
        game = Game.from_edges(
            edges, dimensions=dimensions, vertices=["0"], initial="0", player2=middles
        )
        numbers = {state: game.vertex(name) for state, name in states.items()}
        labels = {text_of(x): frozenset(n for s, n in numbers.items() if x in s) for x in FACTS}
        labels["goal"] = frozenset(n for s, n in numbers.items() if holds(self.goal, s, {}))
        labels["chance"] = game.player2
        chance = bytes(name in middles for name in game.vertices)
        return replace(game, labels=labels, targets=labels["goal"], chance=chance)


def _swapped(part):
    if isinstance(part, tuple):
        return tuple(map(_swapped, part))
    return {"a": "b", "b": "a"}.get(part, part)


def _bindings(declared, outer):
    objects = product(*(MEMBERS[kind] for kind in declared[2::3]))
    return [outer | dict(zip(declared[::3], chosen, strict=True)) for chosen in objects]


def _ground(atom, binding):
    return tuple(binding.get(word, word) for word in atom)


def holds(formula, state, binding):
    match formula:
        case ("and" | "or" as word, *parts):
            return (all if word == "and" else any)(holds(x, state, binding) for x in parts)
        case ("not", part):
            return not holds(part, state, binding)
        case ("imply", premise, conclusion):
            return not holds(premise, state, binding) or holds(conclusion, state, binding)
        case ("forall" | "exists" as word, declared, body):
            found = (holds(body, state, inner) for inner in _bindings(declared, binding))
            return all(found) if word == "forall" else any(found)
        case ("=", *pair):
            return len(set(_ground(pair, binding))) == 1
    return _ground(formula, binding) in state


def _outcomes(effect, state, binding):
    match effect:
        case ("and", *parts):
            return _together(_outcomes(part, state, binding) for part in parts)
        case ("forall", declared, body):
            return _together(_outcomes(body, state, x) for x in _bindings(declared, binding))
        case ("oneof", *branches):
            return [outcome for x in branches for outcome in _outcomes(x, state, binding)]
        case ("when", test, body):
            return _outcomes(body, state, binding) if holds(test, state, binding) else [[]]
        case ("increase", (function,), ("toll", term)):
            return [[(function, TOLLS[binding.get(term, term)])]]
        case ("increase", (function,), amount):
            return [[(function, Fraction(amount))]]
        case ("not", atom):
            return [[("delete", _ground(atom, binding))]]
    return [[("add", _ground(effect, binding))]]


def _together(effects):
    return [[event for part in parts for event in part] for parts in product(*effects)]
