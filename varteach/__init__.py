"""varteach: a course on vector autoregressions that you can touch.

`from varteach import panels` gives the interactive panels, and `plots` the drawing.
"""

from varteach.core.basics.errors import (
    IdentificationError,
    VarteachError,
    VarteachWarning,
    WeakInstrumentWarning,
)
from varteach.core.estimation.bayesian import fit_bayesian_var
from varteach.core.estimation.fitted import fit_var
from varteach.core.estimation.lag_choice import select_lags
from varteach.core.estimation.priors import (
    DummyObservations,
    Flat,
    Jeffreys,
    Minnesota,
    NormalInverseWishart,
    Ridge,
)
from varteach.core.estimation.restricted import restrict, select_subset
from varteach.core.estimation.wold import rebuild
from varteach.core.forecasting.backtesting import backtest, diebold_mariano
from varteach.core.forecasting.forecasts import forecast
from varteach.core.forecasting.scenarios import scenario
from varteach.core.identification.cholesky import Cholesky
from varteach.core.identification.equalities.long_run import LongRun
from varteach.core.identification.equalities.scheme import check_identification
from varteach.core.identification.equalities.short_run import ShortRun
from varteach.core.identification.heteroskedasticity import Heteroskedasticity
from varteach.core.identification.known_impact import KnownImpact
from varteach.core.identification.max_share import MaxShare
from varteach.core.identification.permanent_transitory import PermanentTransitory
from varteach.core.identification.proxy.scheme import Proxy
from varteach.core.identification.rotations.instrument_restrictions import (
    InstrumentSign,
    InstrumentZero,
)
from varteach.core.identification.rotations.narrative import NarrativeContribution, NarrativeSign
from varteach.core.identification.rotations.restrictions import Sign, VarianceBound, Zero
from varteach.core.identification.rotations.scheme import Rotations
from varteach.core.process.adjugate import adjugate_form
from varteach.core.process.var import VARProcess
from varteach.core.process.varma import VARMAProcess, ma_to_var
from varteach.core.process.yule_walker import (
    sample_autocorrelation,
    sample_autocovariance,
    yule_walker,
)
from varteach.core.series.abcd import ABCD
from varteach.core.series.arma import ARMA
from varteach.core.series.cointegration import engle_granger, johansen
from varteach.core.series.experiments import (
    ar1_experiment,
    dickey_fuller_experiment,
    spurious_regression,
)
from varteach.core.series.filters import bandpass_filter, detrend, hp_filter
from varteach.core.series.kpss import kpss
from varteach.core.series.markov import MarkovChain
from varteach.core.series.state_space import StateSpace
from varteach.core.series.state_space_fit import fit_state_space
from varteach.core.series.unit_root_table import unit_root_table
from varteach.core.series.unit_roots import adf, adf_f
from varteach.core.series.vecm import fit_vecm
from varteach.core.series.vecm_hypotheses import beta_test, weak_exogeneity
from varteach.core.structural.bands.bootstrap import Bootstrap
from varteach.core.structural.bands.coverage import coverage
from varteach.core.structural.bands.delta import Delta
from varteach.core.structural.exogenous import exogenous_responses
from varteach.core.structural.forecast_errors import forecast_error_responses
from varteach.core.structural.generalised import connectedness, generalised_responses
from varteach.core.structural.levels import level_responses
from varteach.core.structural.local_projections import cumulative_multipliers, local_projections
from varteach.core.structural.projection_experiment import projection_experiment
from varteach.core.structural.scheme import identify
from varteach.core.testing.breaks import chow, largest_chow
from varteach.core.testing.causality import (
    granger,
    granger_table,
    instantaneous_causality,
    toda_yamamoto,
)
from varteach.core.testing.cross_equation import cross_equation_test, parity_test
from varteach.core.testing.diagnostics import arch_lm, breusch_godfrey, jarque_bera, portmanteau
from varteach.core.testing.likelihood_ratio import lr_test
from varteach.data.bundled import load_dataset
from varteach.data.combining import join, to_frequency
from varteach.data.read import read_data
from varteach.data.transforms import difference, growth, log
from varteach.data.write import write_csv

__all__ = [
    "ABCD",
    "ARMA",
    "Bootstrap",
    "Cholesky",
    "Delta",
    "DummyObservations",
    "Flat",
    "Heteroskedasticity",
    "IdentificationError",
    "InstrumentSign",
    "InstrumentZero",
    "Jeffreys",
    "KnownImpact",
    "LongRun",
    "MarkovChain",
    "MaxShare",
    "Minnesota",
    "NarrativeContribution",
    "NarrativeSign",
    "NormalInverseWishart",
    "PermanentTransitory",
    "Proxy",
    "Ridge",
    "Rotations",
    "ShortRun",
    "Sign",
    "StateSpace",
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
    "beta_test",
    "breusch_godfrey",
    "check_identification",
    "chow",
    "connectedness",
    "coverage",
    "cross_equation_test",
    "cumulative_multipliers",
    "detrend",
    "dickey_fuller_experiment",
    "diebold_mariano",
    "difference",
    "engle_granger",
    "exogenous_responses",
    "fit_bayesian_var",
    "fit_state_space",
    "fit_var",
    "fit_vecm",
    "forecast",
    "forecast_error_responses",
    "generalised_responses",
    "granger",
    "granger_table",
    "growth",
    "hp_filter",
    "identify",
    "instantaneous_causality",
    "jarque_bera",
    "johansen",
    "join",
    "kpss",
    "largest_chow",
    "level_responses",
    "load_dataset",
    "local_projections",
    "log",
    "lr_test",
    "ma_to_var",
    "parity_test",
    "portmanteau",
    "projection_experiment",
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
    "unit_root_table",
    "weak_exogeneity",
    "write_csv",
    "yule_walker",
]
