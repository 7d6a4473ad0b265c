"""The commands, code and links that the manual shows."""

import re
import shlex
from pathlib import Path

import pytest

import main
from gui.state.settings import Settings
from gui.window import Window

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
HELP = ROOT / "resources" / "help.md"


def blocks(page, language):
    return re.findall(rf"```{language}\n(.*?)```", page.read_text("utf-8"), re.DOTALL)


def commands(page):
    """Those that can be run as they stand, in order: with arguments, and no placeholder."""
    found = re.findall(
        r"(?m)(?:`|^(?:\$ )?)(?:\.venv/bin/)?kinegon (\w+ [^`\n]+|examples)",
        page.read_text("utf-8"),
    )
    return [shlex.split(text) for text in found if not re.search(r"\b[A-Z]{3,}\b|\.\.\.", text)]


# Those for printing take long, and tests/graphics/paper runs each kind of them.
RUNNABLE = [
    pytest.param(page, id=page.name, marks=[pytest.mark.exhaustive] * (page.stem == "printing"))
    for page in PAGES
    if commands(page)
]


@pytest.mark.parametrize("page", RUNNABLE)
def test_every_command_runs(page, tmp_path, monkeypatch, capsys, qapp):
    monkeypatch.chdir(tmp_path)
    for words in commands(page):
        if words[0] == "check" and words[1] == "week-3":
            # The reader is told to fill in the form first.
            form = Path(words[2])
            form.write_text(
                re.sub(r"(?m)(v_A,),", r"\g<1>1,", form.read_text("utf-8-sig")), "utf-8"
            )
        assert main.main(words) in ((0, 1) if words[0] == "check" else (0,)), words
        assert capsys.readouterr().out


@pytest.mark.parametrize("page", [p for p in PAGES if blocks(p, "console")], ids=lambda p: p.name)
def test_printed_output_is_what_the_command_prints(page, capsys):
    for block in blocks(page, "console"):
        command, *shown = block.splitlines()
        main.main(shlex.split(command)[2:])
        printed = capsys.readouterr().out
        assert [line for line in shown if line != "…" and line not in printed] == []


def test_the_python_example_runs(tmp_path, monkeypatch):
    [code] = blocks(ROOT / "docs" / "commands.md", "python")
    (tmp_path / "four-bar.toml").write_text(
        (ROOT / "tests/cases/four-bar.toml").read_text("utf-8"), "utf-8"
    )
    monkeypatch.chdir(tmp_path)
    names = {}
    exec(code, names)
    assert names["motion"].links["4"].omega == pytest.approx(-40.784, abs=1e-3)
    assert (tmp_path / "copy.toml").read_text("utf-8") == (tmp_path / "four-bar.toml").read_text(
        "utf-8"
    )


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_every_link_leads_somewhere(page):
    targets = re.findall(r"\]\((?!http)([^)#]+)", page.read_text("utf-8"))
    assert [target for target in targets if not (page.parent / target).exists()] == []


def test_every_menu_path_is_in_the_menus(qtbot, tmp_path):
    qtbot.addWidget(window := Window(Settings(tmp_path)))

    def paths(menu, start=""):
        for action in menu.actions():
            path = start + action.text().replace("&", "").removesuffix("…")
            yield from paths(action.menu(), path + " ▸ ") if action.menu() else ()
            yield path

    whole = {path for path in paths(window.menuBar()) if "▸" in path}
    known = whole | {path.removeprefix("File ▸ ") for path in whole if path.count("▸") == 2}
    starts = "|".join({path.partition(" ▸")[0] for path in known})
    text = " ".join(" ".join(p.read_text("utf-8") for p in [*PAGES, HELP]).split())
    named = re.findall(rf"\b(?=((?:{starts}) ▸ .{{50}}))", text)
    assert len(named) > 10
    assert [path for path in named if not path.startswith(tuple(known))] == []
