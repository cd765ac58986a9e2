"""Planning problems in PDDL, in which player 2 picks the branch of each `oneof`."""

import re
from collections.abc import Sequence

from mwrg_core import Exporter, Game, Options, Reader, Source, Subject, hookimpl

_START = re.compile(r"\s*\(\s*(define|in-package)\b", re.IGNORECASE)


class Pddl(Reader):
    """A PDDL domain and problem, with `oneof` effects. It is explored on demand."""

    name = "pddl"
    options_schema = {
        "type": "object",
        "additionalProperties": False,
        "properties": {
            "prune": {
                "description": "Leave out the facts, actions and states that cannot matter.",
                "type": "boolean",
                "default": True,
            }
        },
    }

    def recognises(self, source: Source) -> bool:
        return bool(_START.match(re.sub(r";[^\r\n]*", "", source.head)))

    def read(self, sources: Sequence[Source], options: Options) -> Game:
        from mwrg_pddl.space import game_in

        return game_in(sources, options["prune"])


class Policy(Exporter):
    """A strategy for a PDDL problem, as rules of facts and ground actions."""

    name = "policy"
    suffix = ".policy"

    def export(self, subject: Subject, options: Options) -> bytes:
        from mwrg_pddl.policy import policy_text

        return policy_text(subject).encode()


@hookimpl
def mwrg_readers() -> list[Reader]:
    return [Pddl()]


@hookimpl
def mwrg_exporters() -> list[Exporter]:
    return [Policy()]
