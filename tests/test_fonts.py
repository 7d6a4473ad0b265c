"""The window and the paper in other fonts. Each run sees only the fonts that it is given."""

import os
import subprocess
import sys
from pathlib import Path

import ezdxf
import pdfplumber
import pytest

ROOT = Path(__file__).parents[1]
pytestmark = [
    pytest.mark.installed,
    pytest.mark.skipif(sys.platform != "linux", reason="fonts are chosen through fontconfig"),
]
LAYOUT = "clipped or quick-return or jansen or toggle"


def run(folder, family, patterns, *words):
    """Python, with only the font files that match, and `family` as the system's."""
    for pattern in patterns:
        if not (found := list(Path("/usr/share/fonts").rglob(pattern))):
            pytest.skip(f"there is no font {pattern}")
        for file in found:
            (folder / file.name).symlink_to(file)
    (folder / "fonts.conf").write_text(
        f"<fontconfig><dir>{folder}</dir><cachedir>{folder}/cache</cachedir><match>"
        f'<edit name="family" mode="append" binding="strong"><string>{family}</string></edit>'
        "</match></fontconfig>",
        "utf-8",
    )
    env = os.environ | {"FONTCONFIG_FILE": str(folder / "fonts.conf")}
    done = subprocess.run([sys.executable, *words], cwd=ROOT, env=env, capture_output=True)
    assert done.returncode == 0, (done.stdout + done.stderr).decode()[-4000:]


@pytest.mark.parametrize(
    ("family", "patterns"),
    [
        ("DejaVu Sans Mono", ["DejaVuSansMono*"]),
        ("Liberation Sans", ["LiberationSans-*", "DejaVuSerif.ttf"]),
    ],
    ids=["wider", "narrower"],
)
def test_the_layout_holds(tmp_path, family, patterns):
    files = "tests/gui/test_fit.py", "tests/graphics/paper/test_layout.py"
    run(tmp_path, family, patterns, "-m", "pytest", "-q", "--tb=short", *files, "-k", LAYOUT)


def test_a_title_in_a_font_with_no_bold_is_written_once(tmp_path):
    text = (ROOT / "resources/templates/01-four-bar.toml").read_text("utf-8")
    (tmp_path / "m.toml").write_text(text.replace('title = "', 'title = "曲柄クランク '), "utf-8")
    words = "main.py", "export", tmp_path / "m.toml", tmp_path / "s.pdf"
    run(tmp_path, "DejaVu Sans", ["DejaVuSans.ttf", "DejaVuSans-Bold.ttf", "wqy-micro*"], *words)
    with pdfplumber.open(tmp_path / "s.pdf") as file:
        assert file.pages[0].extract_text().startswith("曲柄クランク ")


def test_a_dxf_names_only_font_files_that_exist(tmp_path, monkeypatch):
    # The DXF library keeps a list of fonts, which may be older than this one.
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path))
    words = "main.py", "export", "four-bar", tmp_path / "s.dxf"
    run(tmp_path, "Liberation Sans", ["LiberationSans-*"], *words)
    styles = [s for s in ezdxf.readfile(tmp_path / "s.dxf").styles if "KINEGON" in s.dxf.name]
    assert {style.dxf.font for style in styles} == {"LiberationSans-Regular.ttf"}
    assert ("Liberation Sans", False, True) in [s.get_extended_font_data() for s in styles]
