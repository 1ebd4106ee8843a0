"""varteach: a course on vector autoregressions that you can touch.

`from varteach import panels` gives the interactive panels, and `plots` the drawing.
"""

from varteach.core.bands.bootstrap import Bootstrap
from varteach.core.bands.coverage import coverage
from varteach.core.bands.delta import Delta
from varteach.core.errors import IdentificationError, VarteachError, VarteachWarning
from varteach.core.reduced.adjugate import adjugate_form
from varteach.core.reduced.backtesting import backtest
from varteach.core.reduced.bayesian import fit_bayesian_var
from varteach.core.reduced.breaks import chow, largest_chow
from varteach.core.reduced.causality import (
    granger,
    granger_table,
    instantaneous_causality,
    toda_yamamoto,
)
from varteach.core.reduced.cross_equation import cross_equation_test, parity_test
from varteach.core.reduced.diagnostics import arch_lm, breusch_godfrey, jarque_bera, portmanteau
from varteach.core.reduced.estimation import fit_var
from varteach.core.reduced.forecasting import forecast
from varteach.core.reduced.lag_choice import select_lags
from varteach.core.reduced.priors import (
    DummyObservations,
    Flat,
    Jeffreys,
    Minnesota,
    NormalInverseWishart,
    Ridge,
)
from varteach.core.reduced.process import VARProcess
from varteach.core.reduced.restricted import lr_test, restrict, select_subset
from varteach.core.reduced.varma import VARMAProcess
from varteach.core.reduced.wold import ma_to_var, rebuild
from varteach.core.reduced.yule_walker import (
    sample_autocorrelation,
    sample_autocovariance,
    yule_walker,
)
from varteach.core.series.arma import ARMA
from varteach.core.series.cointegration import engle_granger, johansen
from varteach.core.series.experiments import (
    ar1_experiment,
    dickey_fuller_experiment,
    spurious_regression,
)
from varteach.core.series.filters import bandpass_filter, detrend, hp_filter
from varteach.core.series.markov import MarkovChain
from varteach.core.series.unit_roots import adf, adf_f
from varteach.core.series.vecm import fit_vecm
from varteach.core.structural.cholesky import Cholesky
from varteach.core.structural.equalities.scheme import check_identification
from varteach.core.structural.forecast_errors import forecast_error_responses
from varteach.core.structural.instruments import WeakInstrumentWarning
from varteach.core.structural.known import KnownImpact
from varteach.core.structural.levels import level_responses
from varteach.core.structural.long_run import LongRun
from varteach.core.structural.proxy import Proxy
from varteach.core.structural.rotations import Rotations
from varteach.core.structural.scenarios import scenario
from varteach.core.structural.scheme import identify
from varteach.core.structural.sets.instrument_restrictions import InstrumentSign, InstrumentZero
from varteach.core.structural.sets.narrative import NarrativeContribution, NarrativeSign
from varteach.core.structural.sets.restrictions import Sign, VarianceBound, Zero
from varteach.core.structural.short_run import ShortRun
from varteach.data.bundled import load_dataset
from varteach.data.read import read_data
from varteach.data.transforms import difference, growth, join, log, to_frequency
from varteach.data.write import write_csv

__all__ = [
    "ARMA",
    "Bootstrap",
    "Cholesky",
    "Delta",
    "DummyObservations",
    "Flat",
    "IdentificationError",
    "InstrumentSign",
    "InstrumentZero",
    "Jeffreys",
    "KnownImpact",
    "LongRun",
    "MarkovChain",
    "Minnesota",
    "NarrativeContribution",
    "NarrativeSign",
    "NormalInverseWishart",
    "Proxy",
    "Ridge",
    "Rotations",
    "ShortRun",
    "Sign",
    "VARMAProcess",
    "VARProcess",
    "VarianceBound",
    "VarteachError",
    "VarteachWarning",
    "WeakInstrumentWarning",
    "Zero",
    "adf",
    "adf_f",
    "adjugate_form",
    "ar1_experiment",
    "arch_lm",
    "backtest",
    "bandpass_filter",
    "breusch_godfrey",
    "check_identification",
    "chow",
    "coverage",
    "cross_equation_test",
    "detrend",
    "dickey_fuller_experiment",
    "difference",
    "engle_granger",
    "fit_bayesian_var",
    "fit_var",
    "fit_vecm",
    "forecast",
    "forecast_error_responses",
    "granger",
    "granger_table",
    "growth",
    "hp_filter",
    "identify",
    "instantaneous_causality",
    "jarque_bera",
    "johansen",
    "join",
    "largest_chow",
    "level_responses",
    "load_dataset",
    "log",
    "lr_test",
    "ma_to_var",
    "parity_test",
    "portmanteau",
    "read_data",
    "rebuild",
    "restrict",
    "sample_autocorrelation",
    "sample_autocovariance",
    "scenario",
    "select_lags",
    "select_subset",
    "spurious_regression",
    "to_frequency",
    "toda_yamamoto",
    "write_csv",
    "yule_walker",
]
