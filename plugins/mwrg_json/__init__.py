"""mwrg's own game file, in YAML and in JSON."""

import re
from collections.abc import Sequence

from mwrg_core import Exporter, Game, Options, Reader, Source, Subject, hookimpl

_OWN_FORMAT = r"""["']?format["']?\s*:\s*["']?mwrg-"""


class _GameFileReader(Reader):
    def read(self, sources: Sequence[Source], options: Options) -> Game:
        from mwrg_json.reading import read_game

        if len(sources) > 1:
            raise sources[1].error(f"{sources[0].name} is a whole game, and takes no second file")
        return read_game(sources[0])


class JsonReader(_GameFileReader):
    """A game file in JSON."""

    name = "json"

    def recognises(self, source: Source) -> bool:
        if not source.head.lstrip().startswith("{"):
            return False
        # With sorted keys, `format` comes after all the edges.
        own_keys = r'\s*\{\s*"(dimensions|bound|edges|initial|targets|player2)"'
        if re.search(_OWN_FORMAT, source.head) or re.match(own_keys, source.head):
            return True
        return b'"mwrg-game/' in source.data


class YamlReader(_GameFileReader):
    """A game file in YAML."""

    name = "yaml"

    def recognises(self, source: Source) -> bool:
        if re.match(r'\s*\{\s*"', source.head) and not re.search(_OWN_FORMAT, source.head):
            return False  # Other tools' JSON has a key "edges" too.
        own_keys = rf"""(?:^|[\r\n])[ {{]*(?:{_OWN_FORMAT}|["']?(?:dimensions|edges)["']? *:)"""
        if re.search(own_keys, source.head):
            return True
        return source.head.lstrip().startswith("#") and b"\nformat: mwrg-game/" in source.data


class JsonExporter(Exporter):
    """The game file in JSON; or the strategy, or else the result, if there is one."""

    name = "json"
    suffix = ".json"
    _stores_answers = True
    keeps_missions = True

    def export(self, subject: Subject, options: Options) -> bytes:
        from mwrg_json.writing import json_file

        answer = subject.strategy or subject.result
        return answer.to_json().encode() if answer else json_file(subject.game)


class YamlExporter(Exporter):
    """The game file in YAML."""

    name = "yaml"
    suffix = ".yaml"
    keeps_missions = True
    role = "game file"

    def export(self, subject: Subject, options: Options) -> bytes:
        from mwrg_json.writing import yaml_file

        return yaml_file(subject.played())


@hookimpl
def mwrg_exporters() -> list[Exporter]:
    return [JsonExporter(), YamlExporter()]


@hookimpl
def mwrg_readers() -> list[Reader]:
    return [JsonReader(), YamlReader()]
