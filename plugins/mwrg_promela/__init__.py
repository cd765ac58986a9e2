"""Promela, for the model checker SPIN."""

from mwrg_core import Exporter, Options, Subject, hookimpl


class Promela(Exporter):
    """Promela for SPIN, with the bounds as assertions and the goal as an LTL claim."""

    name = "promela"
    suffix = ".pml"

    def export(self, subject: Subject, options: Options) -> dict[str, bytes]:
        from mwrg_promela.writing import promela_files

        return promela_files(subject)


@hookimpl
def mwrg_exporters() -> list[Exporter]:
    return [Promela()]
