"""Seeded changes to a file: to its bytes, its tokens, its lines, its structure and its encoding."""

import gzip
import json
import re

TOKEN = re.compile(rb'"[^"\n]*"|[\w.+-]+|\s+|.', re.DOTALL)
NUMBERS = [
    *b"0 1 2 3 -1 -0 00 010 0.1 1.0 .5 5. 1e3 1E-3 0e9 1e999 1e-999 1e99999999999 1,5 0x10".split(),
    *b"1_000 +1 NaN inf -Infinity 255 65536 2000000000 0.30000000000000004 1/0 1/3".split(),
    *(str(2**bits + step).encode() for bits in (31, 32, 53, 63, 64) for step in (-1, 0)),
    *(b"9" * digits for digits in (18, 19, 1001, 5000)),
    *(digit.encode() for digit in "²٣１"),
]
WORDS = [
    *b"""null ~ true no [] {} [[]] "" '' [ ] { } , : ; = | > ? # - --- ... " ' \\ < &""".split(),
    *b"&a *a <<: !!str !!binary !x %YAML ../ / * ** &amp; &#0; <!-- <![CDATA[ penalty".split(),
    *[b"", b" ", b"\t", b"\n", b"\r", b"\r\n", b"\0", b"\x1a", b"\x7f", b"\xff", b"\xe9", b": "],
    *[b'"\\ud800"', b'"\\u0000"', b'"\\u0041"', b'"\\UFFFFFFFF"', b'"a\\nb"', b"x" * 1100],
    *(text.encode() for text in ("é", "🙂", "\ufeff", "\u2028", "\x85", "\xa0", "\uffff")),
]
VALUES = [None, True, 0, 1, 2, -1, 0.5, 10**30, "", "x", "null", [], {}, [[]], [None], {"a": 1}]


def mutated(data, other, chance):
    """`data` after a few changes. `other` is another file, which may lend a piece."""
    for _ in range(chance.choice([1, 1, 1, 2, 2, 3, 6])):
        change = chance.choice([in_bytes, in_tokens, in_tokens, in_numbers, in_lines, in_structure])
        data = change(data or b" ", other or b" ", chance)[:200_000]
    return saved_otherwise(data, chance) if chance.random() < 0.08 else data


def changed(parts, spare, chance):
    """The parts, with one dropped, repeated, replaced or added, two swapped, or the end cut."""
    here, there = chance.randrange(len(parts)), chance.randrange(len(parts))
    match chance.randrange(12):
        case 0 | 1:
            del parts[here]
        case 2:
            del parts[here:]
        case 3:
            parts[here:here] = parts[here : here + 1] * chance.choice([1, 1, 1, 2, 70, 1100])
        case 4:
            parts[here], parts[there] = parts[there], parts[here]
        case 5 | 6:
            parts[here] = parts[there]
        case 7 | 8:
            parts.insert(here, spare)
        case _:
            parts[here] = spare
    return parts


def in_bytes(data, other, chance):
    return bytes(changed(bytearray(data), chance.randrange(256), chance))


def in_tokens(data, other, chance):
    spare = chance.choice(chance.choice([WORDS, WORDS, NUMBERS, TOKEN.findall(other)]))
    return b"".join(changed(TOKEN.findall(data), spare, chance))


def in_numbers(data, other, chance):
    found = chance.choice([*re.finditer(rb"\d+", data)] or [re.match(b"", data)])
    number = chance.choice([chance.choice(NUMBERS), b"%d" % chance.randrange(12)])
    return data[: found.start()] + number + data[found.end() :]


def in_lines(data, other, chance):
    return b"".join(changed(data.splitlines(True), chance.choice(other.splitlines(True)), chance))


def in_structure(data, other, chance):
    """JSON stays well-formed, so that the change reaches the checks behind the parser."""
    try:
        root = [json.loads(data)]
        places, containers = [], [root]
        for container in containers:
            for key in container if isinstance(container, dict) else range(len(container)):
                places.append((container, key))
                if isinstance(container[key], dict | list):
                    containers.append(container[key])
        (container, key), (lender, lent) = chance.choices(places, k=2)
        spare = json.loads(json.dumps(chance.choice([lender[lent], chance.choice(VALUES)])))
        if isinstance(container, list) and container is not root:
            changed(container, spare, chance)
        elif container is root or chance.random() < 0.7:
            container[key] = spare
        else:
            del container[key]
        return json.dumps(root[0]).encode()
    except (ValueError, RecursionError):
        return in_tokens(data, other, chance)


def saved_otherwise(data, chance):
    encoding = chance.choice(["gzip", "crlf", "cr", "utf-8-sig", "utf-16", "utf-16-be", "utf-32"])
    if encoding == "gzip":
        data = gzip.compress(data, mtime=0)
    elif encoding in ("crlf", "cr"):
        data = data.replace(b"\n", b"\r\n" if encoding == "crlf" else b"\r")
    else:
        data = data.decode(errors="replace").encode(encoding)
    return in_bytes(data or b" ", b"", chance) if chance.random() < 0.3 else data
