"""The explorer's ways to identify shocks: the controls, code and words of each."""

from varteach.core.basics.errors import VarteachError
from varteach.core.basics.text import counted, fixed, significant
from varteach.core.identification.heteroskedasticity import Heteroskedasticity, HeteroskedasticSVAR
from varteach.core.identification.max_share import MaxShare, MaxShareSVAR
from varteach.core.identification.proxy.scheme import ProxySVAR
from varteach.core.structural.svar import StructuralVAR
from varteach.panels.machinery.base import Settings

# Each scheme's own controls. A sign for each variable is offered apart from these.
OWN_CONTROLS = {
    "recursive": [],
    "long run": [],
    "signs on impact": [],
    "max-share": ["target", "steps", "cumulate_target"],
    "variance break": ["break_date", "regime"],
    "instrument": ["instrument", "shock"],
}
SCHEMES = list(OWN_CONTROLS)
PROJECTED = ("recursive", "instrument")  # the schemes whose shock a regression can isolate
ORDINALS = ["first", "second", "third", "fourth", "fifth", "sixth"]


def check_scheme(settings: Settings, chosen: dict[str, int]) -> None:
    """Refuse a scheme that lacks something, naming the control to move."""
    scheme, instrument = settings["scheme"], settings["instrument"]
    if scheme == "signs on impact" and not any(settings[f"sign {n}"] for n in chosen.values()):
        raise VarteachError("Give at least one variable a sign on the Shocks tab.")
    if scheme == "instrument" and not instrument:
        raise VarteachError(
            "Choose the instrument on the Shocks tab. It is a column of your data that is not "
            "among the model's variables, and it may be blank for part of the sample."
        )
    if scheme == "instrument" and instrument in (
        settings[f"variable {n}"] for n in chosen.values()
    ):
        raise VarteachError(
            f"The instrument, {instrument!r}, is also a variable of the model. Take it off the "
            "Model tab, or choose another instrument."
        )


def scheme_code(settings: Settings, chosen: dict[str, int]) -> str:
    """Return the expression that `vt.identify` takes."""
    match settings["scheme"]:
        case "recursive":
            return "vt.Cholesky()"
        case "long run":
            return "vt.LongRun()"
        case "max-share":
            return (
                f"vt.MaxShare({settings['target']!r}, steps={settings['steps']}, "
                f"cumulate={settings['cumulate_target']}, shock_name='max-share')"
            )
        case "variance break":
            return (
                f"vt.Heteroskedasticity({settings['break_date']!r}, regime={settings['regime']}, "
                f"shock_names={ORDINALS[: len(chosen)]})"
            )
        case "instrument":
            return f"vt.Proxy(instrument, {settings['shock']!r})"
    signs = [
        f"vt.Sign('signed', {name!r}, {sign:+})"
        for name, slot in chosen.items()
        if (sign := settings[f"sign {slot}"])
    ]
    return f"vt.Rotations([{', '.join(signs)}], draws=300, seed=0)"


def bands_code(settings: Settings) -> str:
    """Return the argument that gives responses their bands. A set of rotations brings its own."""
    if not settings["bands"] or settings["scheme"] == "signs on impact":
        return ""
    # Blocks keep an instrument's bands valid when variances move (Jentsch and Lunsford 2019).
    method = ", method='block'" * (settings["scheme"] == "instrument")
    return f", bands=vt.Bootstrap(draws=500, seed=0{method})"


def scheme_sentence(svar: StructuralVAR) -> str:
    """Say how the shocks were identified, with the figures by which to judge that."""
    opening, scheme = f"Identified by {svar.description}", svar.scheme
    if isinstance(svar, MaxShareSVAR) and isinstance(scheme, MaxShare):
        target = "cumulated " * scheme.cumulate + str(scheme.target)
        return (
            f"Identified as the shock with the largest share of the variance of {target} "
            f"at step {scheme.steps}: {svar.share:.0%}."
        )
    if isinstance(svar, HeteroskedasticSVAR):
        ratios = ", ".join(significant(ratio) for ratio in svar.relative_variances)
        return (
            f"{opening}, which multiplies them by {ratios}. "
            "The data rank these shocks, but cannot name them."
        )
    if isinstance(svar, ProxySVAR):
        stage = svar.first_stage
        return (
            f"{opening}, with a robust first-stage F of {fixed(stage.robust_f, 1)} on "
            f"{counted(stage.nobs, 'date')}."
        )
    return f"{opening}."


def regime_words(svar: StructuralVAR) -> str:
    """Say which side of a variance break the shocks' sizes belong to, if there is one."""
    if not isinstance(svar.scheme, Heteroskedasticity):
        return ""
    return " before the break" if svar.scheme.regime == 1 else " after the break"
