"""Writes a question's options and a mission's parts into the published schemas."""

import json
from pathlib import Path

from mwrg_core import json_text
from mwrg_core.model.question import OPTIONS

FOLDER = Path(__file__).parents[1] / "schemas"
STORED = ("result", "strategy", "counter-strategy", "certificate")
LISTS: dict[str, dict[str, object]] = {
    "pipeline": {"type": ["array", "string"], "items": {"type": "string"}},
    "stored": {"type": ["array", "null"], "items": {"$ref": "#/$defs/name"}},
}
MISSION: dict[str, dict[str, object]] = {
    "goal": {
        "description": "An LTLf formula that the play must come to satisfy.",
        "type": "string",
    },
    "avoid": {
        "description": "Conditions. Player 1 loses on entering a vertex that meets one.",
        "type": ["array", "string"],
        "items": {"type": "string"},
    },
    "faults": {"description": "The most faulty edges in a play.", "type": "integer", "minimum": 0},
}


def add_options(properties: dict[str, dict[str, object]], use: str) -> None:
    for name, rule in OPTIONS.items():
        properties.setdefault(name, {}).update(
            rule, **LISTS[use] if rule["type"] == "array" else {}
        )


def schema_texts() -> dict[Path, str]:
    texts = {}
    for name in ("pipeline", *STORED):
        path = FOLDER / f"{name}.schema.json"
        schema = json.loads(path.read_bytes())
        if name == "pipeline":
            for kind in ("solve", "check"):
                add_options(schema["$defs"][kind]["properties"], "pipeline")
            for kind in ("game", "solve", "check", "verify", "reduce", "export"):
                schema["$defs"][kind]["properties"].update(MISSION)
        else:
            add_options(schema["properties"], "stored")
            schema["properties"].update(MISSION)
        texts[path] = json_text(schema)
    return texts


if __name__ == "__main__":
    for path, text in schema_texts().items():
        path.write_text(text, encoding="utf-8")
