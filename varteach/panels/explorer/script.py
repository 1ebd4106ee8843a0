"""The explorer's settings as a script."""

from functools import cached_property

import pandas as pd

from varteach.panels.explorer.schemes import bands_code, scheme_code
from varteach.panels.machinery.base import Settings
from varteach.panels.machinery.model_checks import diagnostics_script
from varteach.panels.machinery.timeline import Timeline

BUNDLED = ["us_quarterly", "us_monthly", "west_germany", "us_fiscal", "us_productivity"]
SLOTS = range(1, 7)
# Each transform's code, and the unit of what it gives.
TRANSFORMS = {
    "as it is": ("{}", ""),
    "100 × log": ("vt.log({}, scale=100)", "100 × log"),
    "change": ("vt.difference({})", ""),
    "growth, %": ("vt.growth({}, annualised=False)", "%"),
    "annualised %": ("vt.growth({})", "%"),
}
DIFFERENCED = ("change", "growth, %", "annualised %")
PRICE_INDEXES = ("deflator", "cpiaucsl")  # in the bundled data; their growth is inflation
PROJECTIONS = "local projections"
VIEWS = ["data", "diagnostics", "responses", "variance shares", "history", "forecasts", PROJECTIONS]
STRUCTURAL_VIEWS = ("responses", "variance shares", "history", PROJECTIONS)


def chosen_variables(settings: Settings) -> dict[str, int]:
    """Return each variable's name and slot. A column used twice is told apart by its transform."""
    chosen: dict[str, int] = {}
    for slot in SLOTS:
        if column := settings[f"variable {slot}"]:
            grows = TRANSFORMS[settings[f"transform {slot}"]][0].startswith("vt.growth")
            bundled = settings["source"] in BUNDLED
            name = "inflation" if grows and bundled and column in PRICE_INDEXES else column
            while name in chosen:
                name += f", {settings[f'transform {slot}']}"
            chosen[name] = slot
    return chosen


class Source:
    """A table on offer, with the expression that loads it."""

    def __init__(self, table: pd.DataFrame, loading: str) -> None:
        self.table, self.loading = table, loading

    @cached_property
    def dates(self) -> Timeline:
        return Timeline(self.table.index)


def analysis_script(settings: Settings, source: Source) -> str:
    """Return the lines from loading the table to the view on screen."""
    chosen, view = chosen_variables(settings), settings["view"]
    kinds = {name: settings[f"transform {slot}"] for name, slot in chosen.items()}
    sums_growth = view == PROJECTIONS and settings["cumulate"]
    if sums_growth:
        # A projection adds up the rates themselves, and annualised ones do not add up to the level.
        kinds = {name: kind.replace("annualised %", "growth, %") for name, kind in kinds.items()}
    sources = {name: f"sample[{settings[f'variable {slot}']!r}]" for name, slot in chosen.items()}
    columns = "".join(
        f"    {name!r}: {TRANSFORMS[kind][0].format(sources[name])},\n"
        for name, kind in kinds.items()
    )
    differenced = [name for name, kind in kinds.items() if kind in DIFFERENCED]
    lines = [
        f"raw = {source.loading}",
        f"sample = raw{source.dates.between(settings['first'], settings['last'])}",
        f"data = pd.DataFrame({{\n{columns}}}){'.iloc[1:]' * bool(differenced)}",
    ]
    if view == "data":
        return "\n".join([*lines, "result = data"])
    units = [TRANSFORMS[kind][1] for kind in kinds.values()]
    if sums_growth and "%" in units:
        lines.append(
            "# Growth that is not annualised adds up to 100 × log: these are the sums' units."
        )
        units = [unit and "100 × log" for unit in units]
    lines.append(
        f"model = vt.fit_var(data, lags={settings['lags']}, trend={settings['trend']!r}, "
        f"units={units})"
    )
    if view == "diagnostics":
        first, last = (source.dates.row(settings[end]) for end in ("first", "last"))
        used = source.table.iloc[first : last + 1][
            [settings[f"variable {slot}"] for slot in chosen.values()]
        ]
        rows = len(used.dropna()) - bool(differenced)
        return "\n".join(
            [
                *lines,
                diagnostics_script(rows, max(len(chosen), 1), settings["lags"], settings["trend"]),
                "result = model",
            ]
        )
    if view == "forecasts":
        return "\n".join(
            [
                *lines,
                (
                    f"result = vt.forecast(model, {settings['horizon']}, level=0.9, "
                    "estimation_error=True)"
                ),
            ]
        )
    if settings["scheme"] == "instrument":
        lines.append(f"instrument = sample[{settings['instrument']!r}]")
    lines.append(f"svar = vt.identify(model, {scheme_code(settings, chosen)})")
    summed = differenced if settings["cumulate"] else []
    if view == PROJECTIONS:
        return "\n".join([*lines, *_projection_lines(settings, summed)])
    raw = ", ".join(f"{name!r}: {sources[name]}" for name in summed)
    in_levels = f", in_levels={{{raw}}}" * bool(summed)
    results = {
        "responses": f"irf({settings['horizon']}{bands_code(settings)}{in_levels})",
        "variance shares": f"fevd({settings['horizon']})",
        "history": "history()",
    }
    return "\n".join([*lines, f"result = svar.{results[view]}"])


def _projection_lines(settings: Settings, summed: list[str]) -> list[str]:
    """Estimate one unit shock's responses twice, with the same lags, terms and cumulation."""
    horizon, cumulate = settings["horizon"], f", cumulate={summed}" * bool(summed)
    instrument = ", instrument=instrument" * (settings["scheme"] == "instrument")
    # It is the lags that make the default standard errors valid.
    errors = ", se='newey_west'" * (settings["lags"] == 0)
    return [
        f"result = vt.local_projections(data, {settings['shock']!r}, lags={settings['lags']}, "
        f"horizon={horizon}{instrument}{errors}, trend={settings['trend']!r}, "
        f"units=model.units{cumulate})",
        f"responses = svar.irf({horizon}{bands_code(settings)}, unit=True{cumulate})",
    ]


def overlay_code(settings: Settings) -> str:
    """Return the line that draws the projections over the VAR's responses."""
    return (
        f"responses.plot(shocks={settings['shock']!r}, label='VAR', "
        f"against={{{PROJECTIONS!r}: result}})"
    )
