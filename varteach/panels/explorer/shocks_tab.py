"""The explorer's Shocks tab, whose menus follow the model and whose rows follow the scheme."""

import ipywidgets as widgets

from varteach.panels.explorer.schemes import OWN_CONTROLS, SCHEMES
from varteach.panels.explorer.script import PROJECTIONS, SLOTS, chosen_variables
from varteach.panels.machinery import controls
from varteach.panels.machinery.base import Settings
from varteach.panels.machinery.timeline import Date, Timeline

NONE = {"(none)": ""}


def _refill(control: widgets.Widget, options: controls.Options, value: Date) -> None:
    """New options move a control's value, so the two are set together."""
    if list(control.options) != (pairs := controls.labelled(options)):
        control.options = pairs
    control.value = value


class ShocksTab:
    _columns: list[str]
    _dates: Timeline
    _chosen: dict[str, int]

    def __init__(self) -> None:
        self.controls = {
            "scheme": controls.choice("identify by", SCHEMES),
            "target": controls.choice("target", NONE),
            "steps": controls.slider("steps ahead", 20, 1, 120),
            "cumulate_target": controls.switch("cumulate the target", False),
            "break_date": controls.stops("break", [""]),
            "regime": controls.choice("shock sizes", {"before the break": 1, "after it": 2}),
            "instrument": controls.choice("instrument", NONE),
            "shock": controls.choice("shock to", NONE),
            "horizon": controls.slider("horizon", 20, 1, 60),
            "bands": controls.switch("90% bootstrap bands"),
            "cumulate": controls.switch("cumulate changes into levels", False),
        } | {
            f"sign {n}": controls.choice("", {"free": 0, "rises": 1, "falls": -1}, int(n == 1))
            for n in SLOTS
        }

    def offer(self, columns: list[str], dates: Timeline, middle: int) -> None:
        """Start afresh on another table, with the break at the row `middle`."""
        self._columns, self._dates, self._chosen = columns, dates, {}
        self.controls["instrument"].value = ""
        slider = self.controls["break_date"]
        _refill(slider, dates.values, dates.values[middle])
        controls.fit_readout(slider).disabled = False

    def follow(self, settings: Settings, moved: str) -> None:
        """Offer what these settings allow, and show only the rows that their scheme uses."""
        self._offer_variables(chosen_variables(settings))
        self._offer_instruments(settings)
        if moved in ("scheme", "first", "last"):
            self._offer_dates(settings)
        wanted = {"scheme", "horizon", "cumulate", *OWN_CONTROLS[settings["scheme"]]}
        if settings["scheme"] == "signs on impact":
            wanted |= {f"sign {slot}" for slot in self._chosen.values()}
        else:
            wanted.add("bands")
        if settings["scheme"] == "recursive" and settings["view"] == PROJECTIONS:
            wanted.add("shock")
        for slot in SLOTS:
            self.controls[f"sign {slot}"].description = controls.plain(settings[f"variable {slot}"])
        for name, control in self.controls.items():
            control.layout.display = None if name in wanted else "none"

    def _offer_variables(self, chosen: dict[str, int]) -> None:
        """A menu stays with its variable, or with its slot if a transform has renamed that."""
        in_slot = {slot: name for name, slot in chosen.items()}
        for key, default in (("target", 0), ("shock", -1)):
            menu, name = self.controls[key], list(chosen or [""])[default]
            if (slot := self._chosen.get(menu.value)) is not None:
                name = menu.value if menu.value in chosen else in_slot.get(slot, name)
            _refill(menu, list(chosen) or NONE, name)
        self._chosen = chosen

    def _offer_instruments(self, settings: Settings) -> None:
        """An instrument that joins the model stays chosen, so that the panel can say so."""
        current = settings["instrument"]
        used = {settings[f"variable {slot}"] for slot in SLOTS} - {current}
        others = [(name, name) for name in self._columns if name not in used]
        _refill(self.controls["instrument"], NONE | dict(others), current)

    def _offer_dates(self, settings: Settings) -> None:
        """Likewise a break that the sample has left behind keeps its date."""
        dates, date = self._dates, settings["break_date"]
        offered = dates.values
        if settings["scheme"] == "variance break":
            rows = range(dates.row(settings["first"]), dates.row(settings["last"]) + 1)
            offered = [dates.values[row] for row in sorted({*rows, dates.row(date)})]
        _refill(self.controls["break_date"], offered, date)
