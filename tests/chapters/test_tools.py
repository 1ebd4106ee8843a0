"""The tools that writers use, and that the test of quoted figures can fail."""

import pytest

from tests.chapters import quoting
from tests.chapters.reading import CHAPTERS, read
from tools.notebook_text import from_text, to_text, write_for_reading
from tools.refresh_notebooks import tidy
from varteach import panels
from varteach.cli.editions import cell_prints, stamp_of
from varteach.cli.web.book import is_hidden


def test_text_gives_the_same_cells_back():
    for path in CHAPTERS.values():
        assert cell_prints(from_text(to_text(read(path)))) == cell_prints(read(path))


def test_hidden_code_and_the_edition_survive_a_refresh():
    notebook = from_text("# edition: 3\n# %% hidden\nx\n# %%\nch07.impact.check(x)")
    tidy(notebook)
    again = from_text(to_text(notebook))
    assert list(map(is_hidden, again.cells)) == [True, False]
    assert (stamp_of(again).edition, stamp_of(notebook).exercises) == (3, ("07.impact",))


@pytest.mark.parametrize("text", ["x\n# %%\ny", "# %% hiden\nx", '# %% [markdown]\n"""a"""\nx = 1'])
def test_text_that_would_be_lost_is_refused(text):
    with pytest.raises(ValueError, match=r"first|unknown|prose"):
        from_text(text)


def test_a_chapter_is_written_out_with_its_pictures(tmp_path):
    text = write_for_reading(read(CHAPTERS["00"]), tmp_path).read_text("utf-8")
    pictures = list(tmp_path.glob("*.png"))
    assert "Panel: " in text
    assert pictures
    assert all(str(each) in text and each.read_bytes()[1:4] == b"PNG" for each in pictures)


TEXT = quoting.PanelText("Why?", "\n1. Set 8 periods.\n2. Then use 2 lags.", "It ends at 8.0 then.")
STEPS = ["@panel 1", "@try Set 8 periods -> horizon=8", "@try use 2 lags -> lags=2"]
QUOTE = "ends at «len(panel.result.values) - 1:.1f» then"


def test_try_steps_build_on_each_other():
    def faults(lines):
        return list(quoting.broken(lines, {}, "", [TEXT], [panels.OrderingPanel()]))

    assert faults([*STEPS, QUOTE]) == []
    assert "Explain lacks" in faults([STEPS[0], STEPS[2], QUOTE])[0]


@pytest.mark.parametrize(
    ("lines", "words"),
    [
        ([*STEPS, QUOTE], ""),
        ([*STEPS[::-1], QUOTE], "does not go on to say 'Set 8 periods'"),
        ([*STEPS[:2], QUOTE], "follows the step 'Then use 2 lags.'"),
        (STEPS, "the figure 8.0"),
    ],
)
def test_what_a_quotes_file_leaves_out_is_found(lines, words):
    found = " ".join(quoting.untested(TEXT, lines))
    assert words in found if words else not found
