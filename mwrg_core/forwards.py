"""Where released names and methods find the code that lies above them, or outside the core.

This is the only module that imports upwards, and the only one that names a plugin. Each name is
imported when it is first used.
"""

from importlib import import_module
from typing import TYPE_CHECKING

HOMES = {
    "mwrg_conformance.suite": "ConformanceError check_solver",
    "mwrg_core.api.confirm": "confirmed",
    "mwrg_core.documents.output": "write_files",
    "mwrg_core.model.builder": "from_edges",
    "mwrg_generators.generating": "generate",
    "mwrg_html.notebook": "as_html as_svg result_as_html",
    "mwrg_implicit.game": "ImplicitGame",
    "mwrg_implicit.objects": "explore",
    "mwrg_implicit.proofs": "explicit_proof explicit_subject explored_along proved_on_demand",
    "mwrg_implicit.search": "value_on_demand verdict_on_demand",
    "mwrg_missions.answers": "in_users_terms under_mission",
    "mwrg_missions.conditions": "vertices_where",
    "mwrg_missions.defeat": "losing_play",
    "mwrg_missions.exporting": "exported_mission",
    "mwrg_missions.monitor": "examine progress_along progress_in",
    "mwrg_missions.product": "product_of",
    "mwrg_missions.verifying": "proved_under_mission walked_under_mission",
    "mwrg_packed.claims": "proved_by_table",
    "mwrg_packed.file": "packed_file unpacked_proof",
    "mwrg_packed.walking": "walked_natively",
    "mwrg_pipeline.report.outcome": "Run StepRun",
    "mwrg_pipeline.run": "run",
    "mwrg_prism.transition_system": "TransitionSystem",
    "mwrg_proofs.evidence": "SolverEvidence",
    "mwrg_proofs.explanation": "explained",
    "mwrg_proofs.mapped": "mapped_back",
    "mwrg_proofs.played": "played",
    "mwrg_python.arrays": "from_arrays",
    "mwrg_python.controller": "Controller NoMoveError",
    "mwrg_python.networkx_graphs": "from_networkx to_networkx",
}

if TYPE_CHECKING:
    from mwrg_conformance.suite import (
        ConformanceError as ConformanceError,
        check_solver as check_solver,
    )
    from mwrg_core.api.confirm import confirmed as confirmed
    from mwrg_core.documents.output import write_files as write_files
    from mwrg_core.model.builder import from_edges as from_edges
    from mwrg_generators.generating import generate as generate
    from mwrg_html.notebook import (
        as_html as as_html,
        as_svg as as_svg,
        result_as_html as result_as_html,
    )
    from mwrg_implicit.game import ImplicitGame as ImplicitGame
    from mwrg_implicit.objects import explore as explore
    from mwrg_implicit.proofs import (
        explicit_proof as explicit_proof,
        explicit_subject as explicit_subject,
        explored_along as explored_along,
        proved_on_demand as proved_on_demand,
    )
    from mwrg_implicit.search import (
        value_on_demand as value_on_demand,
        verdict_on_demand as verdict_on_demand,
    )
    from mwrg_missions.answers import (
        in_users_terms as in_users_terms,
        under_mission as under_mission,
    )
    from mwrg_missions.conditions import vertices_where as vertices_where
    from mwrg_missions.defeat import losing_play as losing_play
    from mwrg_missions.exporting import exported_mission as exported_mission
    from mwrg_missions.monitor import (
        examine as examine,
        progress_along as progress_along,
        progress_in as progress_in,
    )
    from mwrg_missions.product import product_of as product_of
    from mwrg_missions.verifying import (
        proved_under_mission as proved_under_mission,
        walked_under_mission as walked_under_mission,
    )
    from mwrg_packed.claims import proved_by_table as proved_by_table
    from mwrg_packed.file import packed_file as packed_file, unpacked_proof as unpacked_proof
    from mwrg_packed.walking import walked_natively as walked_natively
    from mwrg_pipeline.report.outcome import Run as Run, StepRun as StepRun
    from mwrg_pipeline.run import run as run
    from mwrg_prism.transition_system import TransitionSystem as TransitionSystem
    from mwrg_proofs.evidence import SolverEvidence as SolverEvidence
    from mwrg_proofs.explanation import explained as explained
    from mwrg_proofs.mapped import mapped_back as mapped_back
    from mwrg_proofs.played import played as played
    from mwrg_python.arrays import from_arrays as from_arrays
    from mwrg_python.controller import Controller as Controller, NoMoveError as NoMoveError
    from mwrg_python.networkx_graphs import (
        from_networkx as from_networkx,
        to_networkx as to_networkx,
    )
else:

    def __getattr__(name):
        for module, names in HOMES.items():
            if name in names.split():
                globals()[name] = getattr(import_module(module), name)
                return globals()[name]
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
