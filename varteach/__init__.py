"""varteach: a course on vector autoregressions that you can touch.

`from varteach import panels` gives the interactive panels, and `plots` the drawing.
"""

from varteach.core.bands.bootstrap import Bootstrap
from varteach.core.errors import IdentificationError, VarteachError, VarteachWarning
from varteach.core.reduced.estimation import fit_var
from varteach.core.reduced.process import VARProcess
from varteach.core.structural.cholesky import Cholesky
from varteach.core.structural.forecast_errors import forecast_error_responses
from varteach.core.structural.known import KnownImpact
from varteach.core.structural.scheme import identify
from varteach.data.bundled import load_dataset

__all__ = [
    "Bootstrap",
    "Cholesky",
    "IdentificationError",
    "KnownImpact",
    "VARProcess",
    "VarteachError",
    "VarteachWarning",
    "fit_var",
    "forecast_error_responses",
    "identify",
    "load_dataset",
]
