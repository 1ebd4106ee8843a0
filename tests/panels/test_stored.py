"""A panel's states, stored for a web page."""

import base64
import gzip
import json
import re

import ipywidgets as widgets
import pytest
from bs4 import BeautifulSoup
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.effort import exhaustive, sampled
from tests.panels.driving import NAMES, extremes
from varteach import VARProcess, VarteachError, panels
from varteach.panels import controls
from varteach.panels.machinery.stored.packing import stored
from varteach.panels.machinery.stored.survey import Budget
from varteach.plots import Chart, Line, Scene

STEPS_ONLY = Budget(0, 1e9)
TEXTS = ["svg", "narrow", "sentence", "aside", "code", "form"]


def room(size):
    """Return a budget that ends by its bytes, and so in the same place on any machine."""
    return Budget(1e9, size)


class Window(panels.Panel):
    """Its sentence is its settings. `low` and `high` push each other."""

    def __init__(self, **more):
        sliders = {"low": controls.slider("low", 2, 0, 9), "high": controls.slider("high", 6, 0, 9)}
        others = {"tilt": controls.slider("tilt", 0.5, -1, 1, 0.05), "on": controls.switch("on")}
        super().__init__(sliders | others | more)

    def _follow(self, name):
        low, high = self.controls["low"], self.controls["high"]
        if low.value > high.value:
            low.value = high.value = self.controls[name].value

    def script(self, settings):
        return f"result = {settings['tilt']}"

    def draw(self, result, settings):
        return Scene([[Chart([Line([0, 1], [0, result])])]])

    def describe(self, result, settings):
        if settings["low"] == 9:
            raise VarteachError(f"Too far: {dict(settings)}")
        return repr(dict(settings))


def unpacked(kept):
    album = json.loads(gzip.decompress(base64.b64decode(kept["packed"])))
    for state in album["states"]:
        state |= {name: "".join(album["pieces"][n] for n in state[name]) for name in TEXTS}
        state["rows"] = BeautifulSoup(state["form"], "html.parser").select("[data-dial]")
        state["settings"] = {row["data-name"]: eval(row["data-value"]) for row in state["rows"]}
    return album


def states_of(panel, steps, budget):
    return unpacked(stored(panel, steps, budget))["states"]


step = st.fixed_dictionaries(
    {},
    optional={
        "tilt": st.sampled_from([-1.0, 0.15, 0.33]),
        "on": st.booleans(),
        "low": st.integers(0, 9),
    },
)


@settings(max_examples=6, deadline=None, derandomize=True)
@given(st.lists(step, max_size=3), st.integers(0, 40_000))
def test_every_move_leads_to_the_state_that_the_live_panel_would_reach(steps, size):
    states, live = states_of(Window(), steps, room(size + 1)), Window()
    known = [state["settings"] for state in states]
    assert known[0] == live.settings
    for each in steps:
        assert live.set(**each).settings in known
    for state in states:
        assert eval(state["sentence"].removeprefix("Too far: ")) == state["settings"]
        assert state["failed"] == (state["settings"]["low"] == 9)
        for number, places in state["moves"].items():
            name = list(live.controls)[int(number)]
            for place, end in places:
                due = state["settings"] | {name: place}
                if end in state["borrowed"]:  # a slider gives way, and the page says so
                    assert (known[end][name], known[end]["on"]) == (place, due["on"])
                    continue
                if due["low"] > due["high"]:
                    due |= {"low": place, "high": place}
                assert known[end] == due


def test_a_step_s_controls_may_be_moved_in_either_order_and_a_sweep_takes_every_stop():
    known = [
        each["settings"]
        for each in states_of(Window(), [{"tilt": 0.1, "on": False}, "tilt"], STEPS_ONLY)
    ]
    pairs = {(each["tilt"], each["on"]) for each in known}
    assert pairs == {(0.5, True), (0.1, True), *((n / 20, False) for n in range(-20, 21))}
    assert len(known) == len(pairs)


def test_the_grid_has_no_holes_and_keeps_to_its_bytes():
    kept = stored(Window(), [{"tilt": 0.1}, {"on": False}], room(40_000))
    states = unpacked(kept)["states"]
    assert 20_000 < len(kept["packed"]) < 44_000
    assert kept["count"] == len(states) > 50
    assert len({frozenset(state["moves"]) for state in states}) == 1
    assert len(states[0]["moves"]["2"]) > 10


def test_a_step_can_be_taken_with_a_control_that_follows_it():
    opening, end = states_of(Window(), [{"low": 8}], STEPS_ONLY)
    assert (end["settings"]["high"], opening["moves"].keys()) == (8, {"0"})
    first, last = states_of(
        panels.OrderingPanel(), [{"ordering": ["ff", "gdp", "inflation"]}], STEPS_ONLY
    )
    assert first["moves"][str(list(first["settings"]).index("position of ff"))] == [[1, 1], [3, 0]]
    assert last["settings"]["position of ff"] == 1


def test_a_panel_is_left_as_it_was_found():
    panel = Window().set(tilt=-0.2)
    before = panel.settings, panel.sentence, panel.result
    stored(panel, [{"low": 8}], STEPS_ONLY)
    assert (panel.settings, panel.sentence, panel.result) == before


@pytest.mark.parametrize(
    ("steps", "words"),
    [
        ([{"lags": 1}], "names 'lags'.*low, high"),
        (["lags"], "names 'lags'"),
        ([{"low": 12}], "from 0 to 9"),
    ],
)
def test_a_step_that_the_panel_cannot_take_is_refused(steps, words):
    with pytest.raises(VarteachError, match=words):
        stored(Window(), steps, STEPS_ONLY)


def test_any_widget_is_shown_and_a_user_s_text_stays_text():
    odd = '"><img src=x>'
    more = {
        odd: controls.choice(odd, {odd: 1, "plain": 2}),
        "slide": controls.stops(odd, [odd, "b"]),
        "radio": widgets.RadioButtons(options=[odd, "b"], description=odd),
        "press": widgets.ToggleButton(description=odd, tooltip=odd),
        "text": widgets.Text(odd, description=odd),
    }
    states = states_of(Window(**more), [{odd: 2, "radio": "b"}], STEPS_ONLY)
    assert len(states) == 4
    for state in states:
        form = BeautifulSoup(state["form"], "html.parser")
        assert not form.img
        assert form.select_one(".vt-control:not([data-dial]) input[disabled]")["value"] == odd


def test_a_handle_goes_among_the_states_that_differ_in_what_it_moves():
    album = unpacked(
        stored(panels.WoldPanel(), [{"date": "1990Q1"}, {"innovations": 3}], STEPS_ONLY)
    )
    (track,) = album["tracks"]
    one, other = (album["states"][number]["settings"] for number, *_ in track)
    assert [name for name in one if one[name] != other[name]] == ["date"]


@exhaustive
def test_an_eigenvalue_is_dragged_only_among_states_that_were_made_by_dragging_it():
    steps = [{"A1[1,2]": 0.35}, {"A1[1,1]": -0.5}]
    assert unpacked(stored(panels.CompanionPanel(), steps, STEPS_ONLY))["tracks"] == []
    panel = panels.CompanionPanel(VARProcess([[0.5, 0.1], [0.2, 0.3]], [[1, 0], [0, 1]]))
    album = unpacked(stored(panel, ["handles"], STEPS_ONLY))
    track = album["tracks"][album["states"][0]["tracks"]["0"]]
    assert len(track) > 50
    for number, x, y, _ in track[::9]:
        eigenvalues = panel.set(**album["states"][number]["settings"]).result.eigenvalues
        assert abs(eigenvalues - complex(x, y)).min() < 1e-9


@pytest.mark.parametrize("name", sampled([name for name in NAMES if name != "CoveragePanel"], 3))
def test_a_stored_state_is_what_the_panel_shows_with_those_settings(name):
    panel = getattr(panels, name)()
    slider = next((key for key, each in panel.controls.items() if hasattr(each, "readout")), "form")
    steps = [{slider: value} for value in extremes(panel.controls[slider])]
    for state in states_of(panel, steps, STEPS_ONLY):
        shown = panel.set(**{slider: state["settings"][slider]})._shown_state()
        assert [state[part] for part in TEXTS[2:5]] == [shown[part] for part in TEXTS[2:5]]
        pictures = state["svg"], state["narrow"], shown["svg"]
        assert len({tuple(re.findall('"name":"(.*?)"', svg)) for svg in pictures}) == 1
