"""A `.proof` file: its format's name, a header, a body and a checksum."""

from __future__ import annotations

import re
import zlib
from dataclasses import replace
from typing import Any

from mwrg_core import Certificate, Document, InputError, Source, Strategy
from mwrg_core.base.json_text import json_text
from mwrg_core.documents.json_tree import json_tree
from mwrg_core.documents.stored import proof_in
from mwrg_core.model.proofs import Proof
from mwrg_core.model.stored import with_body
from mwrg_packed.graph import Graph, are_names
from mwrg_packed.numbers import malformed
from mwrg_packed.source import has_tables
from mwrg_packed.table import Table, Values

FIRST_LINE = b"mwrg-proof/1\n"
_BULK = ("values", "states", "table")
_KINDS: dict[str, dict[str, Any]] = {
    "strategy": {"format": "mwrg-strategy/1", "player": 1, "states": []},
    "counter-strategy": {"format": "mwrg-strategy/1", "player": 2, "table": {}},
    "certificate": {"format": "mwrg-certificate/1", "states": [], "table": {}},
}
"""What a header leaves out of the JSON form."""


def packed_file(proof: Proof) -> bytes:
    body, bare = proof._body, proof._claim()
    kind = "certificate" if isinstance(proof, Certificate) else "counter-strategy"
    if isinstance(proof, Strategy):
        kind, body = "strategy", Graph.of(proof.states) if body is None else body
    elif not proof._is_packed:
        body = None
    header: dict[str, Any] = {"kind": kind, "body": "json"}
    header |= {key: value for key, value in bare.items() if key not in _KINDS[kind]}
    content: bytes | memoryview
    if isinstance(body, Graph):
        header["body"], content = "graph", body.content
    elif isinstance(body, Table):
        header |= {"body": "table", "scale": body.scale}
        if isinstance(proof, Certificate) and proof.values is not None:
            header["vertices"] = list(proof.values)
        content = body.content
    else:
        import gzip

        bulk = {key: value for key, value in proof.to_dict().items() if key in _BULK}
        content = gzip.compress(_line(bulk), compresslevel=6, mtime=0)
    head = FIRST_LINE + _line(header)
    checksum = zlib.crc32(content, zlib.crc32(head))
    return b"".join([head, content, checksum.to_bytes(4, "little")])


def _line(data: dict[str, Any]) -> bytes:
    return re.sub(r"\n *", "", json_text(data)).encode() + b"\n"


def unpacked_proof(source: Source) -> Proof:
    try:
        return _proof(source)
    except InputError as error:
        raise InputError(error.cause, source.name, error.line) from None


def _proof(source: Source) -> Proof:
    data = memoryview(source.data)
    if later := re.match(rb"mwrg-proof/([2-9]|[1-9][0-9]{1,8})\n", data):
        version = later[0].decode().strip()
        raise InputError(
            f"it is {version}, and this version reads up to mwrg-proof/1: upgrade mwrg"
        )
    end = source.data.find(b"\n", len(FIRST_LINE), -4) + 1
    is_whole = zlib.crc32(data[:-4]).to_bytes(4, "little") == data[-4:]
    if not (is_whole and end and source.data.startswith(FIRST_LINE)):
        raise InputError("the proof is cut short or damaged: its checksum does not match")
    header, content = _object(source, data[len(FIRST_LINE) : end], "header"), data[end:-4]
    kind, form = header.pop("kind", None), header.pop("body", None)
    if not isinstance(kind, str) or kind not in _KINDS:
        raise malformed(f"its kind must be one of {', '.join(_KINDS)}")
    if form not in ("json", "graph" if kind == "strategy" else "table"):
        raise malformed(f"a {kind} has no such body")
    bulk = _object(source, content, "body") if form == "json" else {}
    if header.keys() & {*_BULK, *_KINDS[kind]} or bulk.keys() - set(_BULK):
        raise malformed("its header or its body has a key of the other")
    scale = header.pop("scale", None) if form == "table" else None
    names = header.pop("vertices", None) if (form, kind) == ("table", "certificate") else None
    proof = proof_in(Document(source, _KINDS[kind] | header | bulk, lambda *_: 2))
    if form == "table":
        return _with_table(proof, content, scale, names, source.name)
    return proof if form == "json" else with_body(proof, Graph.read(content))


def _object(source: Source, text: memoryview, what: str) -> dict[str, Any]:
    try:
        data = json_tree(Source(source.name, bytes(text)))
    except InputError as error:
        raise malformed(f"in its {what}, {error.cause}") from None
    if not isinstance(data, dict):
        raise malformed(f"its {what} is no JSON object")
    return data


def _with_table(proof: Proof, content: memoryview, scale: Any, names: Any, file: str) -> Proof:
    if not has_tables(proof.question):
        raise malformed(f'a table cannot speak about the order "{proof.question.order}"')
    if not re.fullmatch("10{0,2000}", str(scale)):
        raise malformed("its scale is no power of ten")
    table = Table(content, proof.question, int(scale))
    table.file, count = file, len(table)
    if isinstance(proof, Certificate) and names is not None:
        if not are_names(names) or len(names) != count:
            raise malformed("its vertices are no list of different names, one for each row")
        proof = replace(proof, values=Values(table, names))
    return with_body(proof, table)
