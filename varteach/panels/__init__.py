"""Interactive panels. Each opens on a built-in example, or takes your own model or data."""

from varteach.panels.approximation import ApproximationPanel
from varteach.panels.arma import ARMAPanel
from varteach.panels.cointegration import CointegrationPanel
from varteach.panels.companion import CompanionPanel
from varteach.panels.coverage import CoveragePanel
from varteach.panels.diagnostics import DiagnosticsPanel
from varteach.panels.dickey_fuller import DickeyFullerPanel
from varteach.panels.explorer.panel import ExplorerPanel
from varteach.panels.filters import FilterPanel
from varteach.panels.forecast import ForecastPanel
from varteach.panels.granger import GrangerPanel
from varteach.panels.history import HistoryPanel
from varteach.panels.instrument import InstrumentPanel
from varteach.panels.kalman import KalmanPanel
from varteach.panels.long_run import LongRunPanel
from varteach.panels.machinery.base import Panel
from varteach.panels.max_share import MaxSharePanel
from varteach.panels.ordering import OrderingPanel
from varteach.panels.prior import PriorPanel
from varteach.panels.projection import ProjectionPanel
from varteach.panels.restriction import RestrictionPanel
from varteach.panels.rotation import RotationPanel
from varteach.panels.scenario import ScenarioPanel
from varteach.panels.sign import SignPanel
from varteach.panels.spurious import SpuriousRegressionPanel
from varteach.panels.variance import VariancePanel
from varteach.panels.volatility import VolatilityPanel
from varteach.panels.wold import WoldPanel

__all__ = [
    "ARMAPanel",
    "ApproximationPanel",
    "CointegrationPanel",
    "CompanionPanel",
    "CoveragePanel",
    "DiagnosticsPanel",
    "DickeyFullerPanel",
    "ExplorerPanel",
    "FilterPanel",
    "ForecastPanel",
    "GrangerPanel",
    "HistoryPanel",
    "InstrumentPanel",
    "KalmanPanel",
    "LongRunPanel",
    "MaxSharePanel",
    "OrderingPanel",
    "Panel",
    "PriorPanel",
    "ProjectionPanel",
    "RestrictionPanel",
    "RotationPanel",
    "ScenarioPanel",
    "SignPanel",
    "SpuriousRegressionPanel",
    "VariancePanel",
    "VolatilityPanel",
    "WoldPanel",
]
