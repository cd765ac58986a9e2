"""The options of the readers of PRISM and JANI."""

BUILDING = {
    "const": {
        "description": "values for the constants that the model leaves undefined",
        "type": "object",
        "additionalProperties": {"type": ["string", "number", "boolean"]},
    },
    "weights": {
        "description": "the reward structures that are the dimensions",
        "type": "array",
        "items": {"type": "string"},
        "minItems": 1,
    },
    "player1": {
        "description": "the players who together are player 1; by default the first",
        "type": "array",
        "items": {"type": "string"},
    },
    "max_states": {
        "description": "stop if the model has more states; by default memory is the limit",
        "type": "integer",
        "minimum": 1,
        "maximum": 2**31 - 1,
    },
}

SCHEMA = {
    "type": "object",
    "additionalProperties": False,
    "properties": {
        **BUILDING,
        "decimals": {
            "description": "round each move's rewards up to this many decimal places",
            "type": "integer",
            "minimum": 0,
            "maximum": 18,
        },
        "on_demand": {
            "description": "explore only the states that the question needs",
            "type": "boolean",
        },
    },
}
