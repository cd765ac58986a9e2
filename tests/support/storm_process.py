"""A script: Storm checks the exported models that are named on standard input, exactly."""

import json
import sys
from pathlib import Path

import stormpy


def answers(path):
    if path.suffix == ".drn":
        model = stormpy.build_model_from_drn[stormpy.Rational](path)
        properties = stormpy.parse_properties(path.with_suffix(".drn.props").read_text())
    else:
        if path.suffix == ".jani":
            program, properties = stormpy.parse_jani_model(path)
        else:
            program = stormpy.parse_prism_program(path)
            properties = stormpy.parse_properties(path.with_suffix(".props").read_text(), program)
        options = stormpy.BuilderOptions(properties, build_full=True)
        model = stormpy.build_model[stormpy.Rational](program, options=options)
    if model.model_type == stormpy.models.ModelType.SMG:  # Storm builds games, but checks none.
        names = [prop.get_name() for prop in properties]
        return {"players": model.get_state_player_indications(), "properties": names}
    (start,) = model.initial_states
    found = {}
    for prop in properties:
        result = stormpy.model_checking(model, prop, only_initial_states=True)
        is_number = hasattr(result, "get_value")
        found[prop.get_name()] = str(result.get_value(start)) if is_number else result[start]
    return found


if __name__ == "__main__":
    report = {}
    for name in json.load(sys.stdin):
        try:
            report[name] = answers(Path(name))
        except RuntimeError as error:
            report[name] = {"error": str(error)}
    Path(sys.argv[1]).write_text(json.dumps(report))
