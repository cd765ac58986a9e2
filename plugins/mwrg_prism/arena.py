"""From a probabilistic model to a game: whatever chance could do, player 2 may choose."""

from collections import Counter
from collections.abc import Collection, Sequence
from dataclasses import replace

from mwrg_core import Game, GameBuilder, InputError
from mwrg_engine.views import free_label, note_chance
from mwrg_prism.explicit import Exact, Model, Rewards, as_weight


def game_of(model: Model, weights: Sequence[str] | None, player1: Collection[int]) -> Game:
    """A choice with several outcomes leads to a new vertex of player 2, who picks one."""
    for player in player1:
        if player >= max(model.players, 1):
            raise model.source.error(f"the option player1: the model has no player {player}")
    states = _states(model)
    rewards = _chosen_rewards(model, weights, states)
    builder = GameBuilder(list(rewards))
    vertex = {state: builder.add_vertex(model.name(state)) for state in states}
    try:
        chance = [v for s in states for v in _add_edges(builder, model, s, rewards.values())]
        arena = builder.build()
    except InputError as error:
        raise model.source.error(error.cause) from None
    labels = {
        name: frozenset(vertex[state] for state in members)
        for name, members in model.labels.items()
    }
    player2 = labels.get("player2", frozenset())
    if model.players:
        player2 = frozenset(vertex[s] for s, owner in model.owners.items() if owner not in player1)
    if chance:
        label = free_label("chance", labels)
        labels[label] = frozenset(chance)
        note_chance(model.source.name, label, len(chance))
    starts = labels.get("init", [vertex[0]] if 0 in vertex else [])
    return replace(
        arena,
        labels=labels,
        chance=bytes(len(states)) + b"\1" * len(chance) if chance else b"",
        player2=player2.union(chance),
        targets=labels.get("goal", labels.get("target", frozenset())),
        initial=min(starts) if len(starts) == 1 else None,
        file=model.source.name,
    )


def _states(model: Model) -> list[int]:
    mentioned = {*model.choices, *model.names}.union(*model.labels.values())
    for choices in model.choices.values():
        for choice in choices.values():
            mentioned.update(choice.outcomes)
    return sorted(mentioned)


def _chosen_rewards(
    model: Model, weights: Sequence[str] | None, states: Sequence[int]
) -> dict[str, Rewards]:
    known = model.rewards or {"steps": Rewards(dict.fromkeys(states, 1))}
    for name in weights or ():
        if name not in known:
            cause = f'no reward structure is named "{name}". There are: {", ".join(known)}'
            raise model.source.error(cause)
    for name in weights or known:
        if flaw := known[name].flaw:
            raise flaw
    return {name: known[name] for name in weights or known}


def _add_edges(
    builder: GameBuilder, model: Model, state: int, rewards: Collection[Rewards]
) -> list[int]:
    """Adds the edges for the state's choices, and returns the vertices that chance needed."""
    tail, choices = model.name(state), model.choices.get(state, {})
    is_deadlock = state in model.labels.get("deadlock", ())
    uses = Counter(choice.action for choice in choices.values())
    chance = []
    for number, choice in sorted(choices.items()):
        costs: dict[int, list[Exact]] = {
            head: [
                reward.of_state.get(state, 0) + reward.of_transition.get((state, number, head), 0)
                for reward in rewards
            ]
            for head, probability in choice.outcomes.items()
            if probability
        }
        if is_deadlock and list(costs) == [state]:
            continue  # The tool added this loop, since it allows no dead end.
        if len(costs) == 1:
            [(head, cost)] = costs.items()
            builder.add_edge(tail, model.name(head), map(as_weight, cost), action=choice.action)
            continue
        is_telling = choice.action and choice.action.isidentifier() and uses[choice.action] == 1
        middle = f"{tail}/{choice.action if is_telling else number}"
        chance.append(builder.add_vertex(middle))
        sure = [min(column) for column in zip(*costs.values(), strict=True)]
        builder.add_edge(tail, middle, map(as_weight, sure), action=choice.action)
        likeliest = max(choice.outcomes.values())
        for head, cost in costs.items():
            rest = [whole - part for whole, part in zip(cost, sure, strict=True)]
            builder.add_edge(
                middle,
                model.name(head),
                map(as_weight, rest),
                fault=choice.outcomes[head] < likeliest,
            )
    return chance
