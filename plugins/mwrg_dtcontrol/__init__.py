"""Controller tables, from which dtControl learns decision trees."""

from mwrg_core import Exporter, Options, Subject, hookimpl


class DtControl(Exporter):
    """A strategy as a table for dtControl, with the memory as one more state variable."""

    name = "dtcontrol"
    suffix = ".csv"

    def export(self, subject: Subject, options: Options) -> dict[str, bytes]:
        from mwrg_dtcontrol.decision_table import table_files

        return table_files(subject)


@hookimpl
def mwrg_exporters() -> list[Exporter]:
    return [DtControl()]
