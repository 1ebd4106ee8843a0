import numpy as np
import pytest

import varteach as vt
from tests.economies import PAIR, random_process
from tests.panels.driving import NAMES, assert_code_reproduces_result, cut_off_labels, extremes
from tests.reference import DATA
from varteach import panels, plots

pytestmark = pytest.mark.filterwarnings("ignore::varteach.VarteachWarning")

AWKWARD = DATA.set_axis(["<b>x</b>", "$a_$ it's", "=1+1"], axis=1)


def own_input(name, data):
    """Return something of the user's that the panel should take."""
    two, model = data.iloc[:, :2], vt.fit_var(data, 2)
    svar = vt.identify(model, vt.Cholesky())
    return {
        "ARMAPanel": vt.ARMA([0.5, 0.2, -0.1], [0.3], 2.0),
        "ApproximationPanel": vt.VARMAProcess(
            [], [[[0.5, 0.1], [0, 0.2]]] * 2, PAIR.sigma, list(map(str, two))
        ),
        "CointegrationPanel": two.cumsum(),
        "CoveragePanel": random_process(0, 2, 1),
        "DiagnosticsPanel": data,
        "DickeyFullerPanel": data.iloc[:, 1],
        "ExplorerPanel": data,
        "FilterPanel": data.iloc[:, 1],
        "GrangerPanel": data,
        "HistoryPanel": svar,
        "InstrumentPanel": svar,
        "LongRunPanel": two,
        "PriorPanel": data,
        "RotationPanel": vt.fit_var(two, 1),
        "ScenarioPanel": svar,
        "SpuriousRegressionPanel": two,
    }.get(name, model)


@pytest.mark.parametrize("name", NAMES)
def test_every_control_at_its_extremes(name):
    panel = getattr(panels, name)()
    panel._repr_mimebundle_()
    assert panel.result is not None
    for key, control in panel.controls.items():
        start = panel.settings
        for value in extremes(control):
            control.value = value
            assert panel.sentence
            assert "nan" not in panel.sentence.split()
            if panel.result is not None:
                assert_code_reproduces_result(panel)
        panel.set(**start)
        assert panel.result is not None, key


@pytest.mark.parametrize("name", NAMES)
def test_a_users_input_with_awkward_names_stays_text(name):
    panel = getattr(panels, name)(own_input(name, AWKWARD))
    panel._repr_mimebundle_()
    panel._view._code_button.value = True
    assert panel.result is not None, panel.sentence
    assert_code_reproduces_result(panel)
    assert cut_off_labels(panel.figure) == []
    pending = [panel._view.box]
    while pending:
        widget = pending.pop()
        pending += getattr(widget, "children", [])
        assert "$" not in getattr(widget, "description", "")
        assert type(widget).__name__ != "HTML" or "<b>x</b>" not in widget.value


@pytest.mark.parametrize("name", sorted(set(NAMES) - {"CoveragePanel"}))
def test_data_without_dates(name):
    undated = vt.fit_var(DATA.to_numpy(), 0).data
    panel = getattr(panels, name)(own_input(name, undated))
    assert panel.result is not None, panel.sentence
    assert_code_reproduces_result(panel)


@pytest.mark.parametrize("name", NAMES)
def test_the_wrong_kind_of_input_is_explained(name):
    with pytest.raises(vt.VarteachError):
        getattr(panels, name)("my data")


@pytest.mark.parametrize("lecture", [False, True], ids=["desk", "lecture"])
@pytest.mark.parametrize("name", NAMES)
def test_no_label_is_cut_off(name, lecture):
    plots.lecture_mode(lecture)
    try:
        figure = getattr(panels, name)().figure
        assert cut_off_labels(figure) == []
        sizes = [axes.xaxis.label.get_fontsize() for axes in figure.axes]
        assert np.max(sizes) > 12 if lecture else np.max(sizes) < 12
    finally:
        plots.lecture_mode(False)
