"""A program's modules, with their renamings carried out: their variables and their commands."""

from __future__ import annotations

from collections.abc import Container, Iterator, Sequence
from typing import NamedTuple

from mwrg_core import checkpoint
from mwrg_core.base.errors import unknown
from mwrg_engine.commands.expressions import BOOL, INT, ONE, REAL
from mwrg_engine.commands.model import Assignment, Command, Outcome, Variable, ranged, starting_at
from mwrg_prism.reading.program import Declaration, Line, Module, Program, Update
from mwrg_prism.reading.scope import Names, Scope
from mwrg_prism.reading.tokens import Token


class Declared(NamedTuple):
    name: Token
    written: Declaration
    scope: Scope

    def variable(self) -> Variable:
        written, what = self.written, f"a bound of {self.name.text}"
        low, high = (x and self.scope.value(x, INT, what) for x in (written.low, written.high))
        return ranged(self.name.text, written.type, low, high, self.name)

    def starts(self, variable: Variable, has_init_block: bool) -> range:
        start = self.written.start
        if start is None:
            least = variable.low if self.written.low else 0
            return (
                range(variable.low, variable.high + 1)
                if has_init_block
                else range(least, least + 1)
            )
        if has_init_block:
            raise start.token.error(
                "a model with an init block gives no variable a start of its own"
            )
        value = self.scope.value(start, variable.type, f"the start of {variable.name}")
        return starting_at(variable, value, start.token)


class Instance(NamedTuple):
    """A module that is written out, as seen through the renaming of the one named."""

    name: Token
    module: Module
    scope: Scope

    def variables(self) -> list[Declared]:
        return [Declared(self.scope.renamed(x.name), x, self.scope) for x in self.module.variables]

    def commands(
        self, names: Names, shared: Container[str]
    ) -> Iterator[tuple[str | None, Command]]:
        """Each with its action. It may set its own variables, and the `shared` ones."""
        own = {declared.name.text for declared in self.variables()}

        def outcome(update: Update) -> Outcome:
            assignments = []
            for written, value in update.assignments:
                name = self.scope.renamed(written)
                if name.text not in names.variables:
                    raise name.error(unknown("variable", name.text, names.variables))
                if name.text not in own and name.text not in shared:
                    raise name.error(
                        f"module {self.name.text} cannot set {name.text}, which is another module's"
                    )
                subject = names.variables[name.text]
                amount = self.scope.typed(value, subject.type, f"the new value of {name.text}")
                assignments.append(Assignment(subject.value, amount, name))
            chance = update.probability
            return Outcome(
                self.scope.typed(chance, REAL, "a probability") if chance else ONE, assignments
            )

        for line in self.module.lines:
            checkpoint()
            guard = self.scope.typed(line.guard, BOOL, "a guard")
            yield self._action(line), Command(guard, list(map(outcome, line.updates)), line.token)

    def _action(self, line: Line) -> str | None:
        return self.scope.renamed(line.action).text if line.action else None


def instances(program: Program, names: Names) -> Sequence[Instance]:
    found: dict[str, Instance] = {}
    written: dict[str, Module] = {}
    for module in program.modules:
        if written.setdefault(module.name.text, module) is not module:
            raise module.name.error(f'two modules are named "{module.name.text}"')
        if module.base is None:
            found[module.name.text] = Instance(module.name, module, names.plain)
    for module in program.modules:
        if module.base is not None:
            if module.base.text not in found:
                raise module.base.error(unknown("module to copy", module.base.text, found))
            found[module.name.text] = _copy(module, found[module.base.text], names)
    if not found:
        raise program.first.error("the model has no module")
    return [found[name] for name in written]


def _copy(module: Module, base: Instance, names: Names) -> Instance:
    own: dict[str, str] = {}
    for old, new in module.renaming:
        if old.text in own:
            raise old.error(f"{old.text} is renamed twice")
        if old.text in names.definitions and not names.definitions[old.text].type:
            raise old.error(f"{old.text} is a formula: rename what it is made of")
        own[old.text] = new.text
    for declared in base.variables():
        if declared.name.text not in own:
            raise module.name.error(f"the copy must rename the variable {declared.name.text}")
    both = own | {old: own.get(new, new) for old, new in base.scope.renaming.items()}
    return Instance(module.name, base.module, Scope(names, both))
