"""However dates are written, labels ordered or variables scaled, the answer is the same."""

from functools import cache

import numpy as np
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

import varteach as vt
from tests.effort import exhaustive
from tests.interface.calls import CALLS
from tests.interface.world import COLUMNS, FREQUENCIES, SPELLINGS, World

pytestmark = pytest.mark.filterwarnings("ignore::varteach.VarteachWarning")
each_call = pytest.mark.parametrize("name", CALLS)
few = settings(max_examples=3)

WITHOUT_DATES_OR_LABELS = {
    "Delta", "Flat", "Jeffreys", "Ridge", "ar1_experiment", "dickey_fuller_experiment",
    "spurious_regression", "load_dataset", "read_data", "write_csv",
    "IdentificationError", "VarteachError", "VarteachWarning", "WeakInstrumentWarning",
}  # fmt: skip


def numbers(found):
    parts = found if isinstance(found, tuple | list) else [found]
    return [np.asarray(part, dtype=float) for part in parts]


@cache
def shared(world):
    """Return the first world like this one, which has its dates and models made already."""
    return world


@cache
def answer(name, world):
    return numbers(CALLS[name](shared(world)))


def assert_same(name, world):
    plain = World(world.frequency)
    for found, right in zip(answer(name, world), answer(name, plain), strict=True):
        size = np.abs(np.nan_to_num(right)).max()
        np.testing.assert_allclose(found, right, rtol=1e-6, atol=1e-7 * size)


@each_call
def test_dates_labels_and_units_at_once(name):
    assert_same(name, World("Q", "ends", "years", "integers", 2, (16, 0, -16)))


def test_every_public_name_is_called():
    assert set(vt.__all__) - set(CALLS) == WITHOUT_DATES_OR_LABELS


@exhaustive
@each_call
@few
@given(st.sampled_from(FREQUENCIES), *[st.sampled_from(list(SPELLINGS))] * 2)
@example("Q", "ends", "years")
@example("Y", "years", "starts")
@example("M", "years", "text")
def test_dates(name, frequency, spelling, other_spelling):
    assert_same(name, World(frequency, spelling, other_spelling))


@exhaustive
@each_call
@few
@given(st.sampled_from(list(COLUMNS)), st.integers(0, 99))
@example("integers", 2)
@example("tuples", 3)
def test_labels(name, columns, shuffle):
    assert_same(name, World(columns=columns, shuffle=shuffle))


@exhaustive
@each_call
@few
@given(st.tuples(*[st.integers(-16, 16)] * 3))
@example((16, 0, -16))
@example((-2, 16, 0))
def test_units(name, powers):
    assert_same(name, World(powers=powers))


@pytest.mark.parametrize("frequency", FREQUENCIES)
@pytest.mark.parametrize("spelling", SPELLINGS)
def test_a_gap_is_noticed(spelling, frequency):
    for name in ("fit_var", "growth", "adf", "VARProcess.simulate"):
        with pytest.raises(vt.VarteachError, match=r"period is missing|must have shape"):
            CALLS[name](World(frequency, spelling, drop=41))
