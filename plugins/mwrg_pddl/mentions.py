"""The facts that the user's conditions speak of."""

import re
from collections.abc import Iterable

from mwrg_core import InputError
from mwrg_core.base.errors import unknown
from mwrg_core.model.vectors import counted
from mwrg_pddl.lifted import Atom, Vocabulary
from mwrg_pddl.syntax import folded

OWN_LABELS = ("goal", "target", "chance")
_QUOTED = re.compile(r'"((?:[^"\\]|\\.)*)"', re.DOTALL)
_WORD = re.compile(r"\w(?:[\w.]|-(?!>))*")
_FACT = re.compile(r"[\w.,\s()-]+")
_WITH_ARGUMENTS = re.compile(r"\s*(\(\s*\w[\w.-]*\s|\w[\w.-]*\()\s*\w[\w.,\s-]*\)\s*")


def mentioned(texts: Iterable[str], vocabulary: Vocabulary, file: str) -> dict[str, Atom]:
    """By their spelling: `(at a b)` or `at(a, b)`, and for a fact without arguments, its name.

    On demand, a name in quotes might be a state that is yet to come, so only here can a misspelt
    fact be refused.
    """
    found = {}
    for text in texts:
        if "{" in text:
            raise InputError('pick states by their facts, as in "(at a)" & !"(broken)"', file)
        meant = [re.sub(r"(?s)\\(.)", r"\1", part) for part in _QUOTED.findall(text)]
        meant += [text] if _WITH_ARGUMENTS.fullmatch(text) else []
        for spelling in (*meant, *_WORD.findall(_QUOTED.sub(" ", text)), text):
            if spelling not in OWN_LABELS:
                atom = tuple(_WORD.findall(folded(spelling))) if _FACT.fullmatch(spelling) else ()
                if not (fault := _fault(atom, vocabulary)):
                    found[spelling] = atom
                elif spelling in meant:
                    raise InputError(f'in "{spelling}": {fault}', file)
    return found


def _fault(atom: Atom, vocabulary: Vocabulary) -> str | None:
    if not atom:
        return "a fact such as (at a b) is needed"
    if atom[0] not in vocabulary.predicates:
        return unknown("predicate", atom[0], vocabulary.predicates)
    if len(atom) - 1 != (arity := vocabulary.predicates[atom[0]]):
        return f"{atom[0]} takes {counted(arity, 'argument')}"
    strangers = [name for name in atom[1:] if name not in vocabulary.objects]
    return unknown("object", strangers[0], vocabulary.objects) if strangers else None
