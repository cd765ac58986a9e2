"""Runs the examples in the manual. Each page starts in a fresh copy of `examples/`.

A block with `title="FILE"` is written to that file. A `console` block runs its `$ ` lines and
compares the output, where `...` matches anything. Each command must exit with 0, unless its line
ends in a comment such as `# exit 1`. A `pycon` block is a doctest. A block with
`from="FILE"` quotes that file, and an `sh` block holds commands that the scripts in `ci/` run.
"""

import doctest
import os
import re
import runpy
import shutil
import subprocess
import sysconfig
from pathlib import Path

import pytest

from support.tools import ROOT, need_module, need_program

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
BLOCK = re.compile(r'^```(\w+)(?: (title|from)="([^"]+)")?\n(.*?)^```$', re.MULTILINE | re.DOTALL)
NEEDS = re.compile(r"<!-- needs (program|module) (\S+) -->")
EXIT = re.compile(r"\s# exit (\d+)$")
each_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)


def tidy(text):
    return "\n".join(line.rstrip() for line in text.strip().splitlines())


def without_comments(text):
    return list(filter(None, (line.partition("#")[0].strip() for line in text.splitlines())))


def run_console(block):
    for example in re.split(r"^\$ ", block, flags=re.MULTILINE)[1:]:
        command, shown = re.split(r"(?<!\\)\n", example, maxsplit=1)
        ran = subprocess.run(
            ["bash", "-e", "-o", "pipefail", "-c", command],
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
        )
        pattern = ".*".join(map(re.escape, re.split(r"\s*\.\.\.\s*", tidy(shown))))
        assert re.fullmatch(pattern, tidy(ran.stdout), re.DOTALL), f"$ {command}\n{ran.stdout}"
        assert "Traceback" not in ran.stdout
        stated = EXIT.search(command)
        code = int(stated[1]) if stated else 0
        assert ran.returncode == code, f"$ {command}\nexits with {ran.returncode}, not {code}"


@pytest.mark.parametrize(
    ("command", "code"),
    [
        ("echo shown", 0),
        ("echo shown && exit 3", 3),
        ("false | echo shown", 1),
        ("echo shown; false; true", 1),
    ],
)
def test_a_wrong_exit_code_is_caught(command, code):
    run_console(f"$ {command}  # exit {code}\nshown\n")
    for comment in ["  # exit 2", *([""] if code else [])]:
        with pytest.raises(AssertionError, match=f"exits with {code}, not"):
            run_console(f"$ {command}{comment}\nshown\n")


@each_page
def test_the_examples_do_what_the_page_shows(page, tmp_path, monkeypatch):
    text = page.read_text(encoding="utf-8")
    for kind, name in NEEDS.findall(text):
        (need_program if kind == "program" else need_module)(name)
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PATH", sysconfig.get_path("scripts"), prepend=os.pathsep)
    names = {}
    for language, use, title, block in BLOCK.findall(text):
        if use == "from":
            quoted = iter(without_comments(Path(title).read_text(encoding="utf-8")))
            assert [line for line in without_comments(block) if line not in quoted] == []
        elif use:
            Path(title).parent.mkdir(parents=True, exist_ok=True)
            Path(title).write_text(block, encoding="utf-8")
        elif language == "console":
            run_console(block)
        elif language == "pycon":
            test = doctest.DocTestParser().get_doctest(block, names, page.name, str(page), 0)
            runner = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS)
            assert runner.run(test, clear_globs=False).failed == 0
            names = test.globs
        elif language == "sh":
            scripts = "".join((ROOT / "ci" / name).read_text() for name in ("run", "check-install"))
            assert [
                line
                for line in without_comments(block)
                if f" {line}" not in scripts.replace("\n", " ")
            ] == []
        else:
            assert language == "diagram", f"nothing runs this block:\n{block}"


@pytest.mark.parametrize(
    "page",
    [*PAGES, *sorted((ROOT / "examples").rglob("README.md"))],
    ids=lambda page: page.relative_to(ROOT).as_posix(),
)
def test_links_lead_somewhere(page):
    prose = BLOCK.sub("", page.read_text(encoding="utf-8"))
    for link, anchor in re.findall(r"\]\((?!https?:)([^)#\s]*)#?([^)\s]*)\)", prose):
        target = page.parent / link if link else page
        assert target.exists(), link
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text(encoding="utf-8"), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", h).lower().replace(" ", "-") for h in headings]


def test_the_readme_lists_every_page():
    readme = PAGES[0].read_text(encoding="utf-8")
    assert [page.name for page in PAGES[1:] if f"(docs/{page.name})" not in readme] == []


def test_the_api_page_is_what_the_docstrings_say():
    made = runpy.run_path(str(ROOT / "ci" / "write_api.py"))["page"]()
    assert (ROOT / "docs" / "api.md").read_text(encoding="utf-8") == made, "run make generated"
