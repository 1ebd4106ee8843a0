"""A panel's controls, as they now stand, in native HTML."""

from collections.abc import Sequence
from html import escape

import ipywidgets as widgets

from varteach.panels.machinery.controls import Redraw
from varteach.panels.machinery.scripts import literal
from varteach.panels.machinery.stored.dials import MENUS, Dial

LONGEST_VALUE = 200  # characters: an option may stand for a whole table


class Form:
    """A row that the page may move has `data-dial`, and the name and value that `set` takes."""

    def __init__(self, column: Sequence[widgets.Widget], dials: Sequence[Dial]) -> None:
        self._column = column
        self._dials = {id(dial.control): (number, dial) for number, dial in enumerate(dials)}
        self._usable: set[int] = set()

    def written(self) -> tuple[str, frozenset[int]]:
        """Return the HTML, and the numbers of the controls that are in view and enabled."""
        self._usable = set()
        return "".join(map(self._part, self._column)), frozenset(self._usable)

    def _part(self, part: widgets.Widget) -> str:
        if part.layout.display == "none":
            return "<div hidden></div>"
        if id(part) in self._dials:
            return self._dial(*self._dials[id(part)])
        if isinstance(part, widgets.Tab | widgets.Accordion):
            return self._tabs(part)
        if isinstance(part, widgets.Box):
            kind = "vt-across" if isinstance(part, widgets.HBox) else "vt-box"
            columns = part.layout.grid_template_columns
            style = (
                f' style="display: grid; grid-template-columns: {escape(columns)}"'
                if columns
                else ""
            )
            classes = escape(" ".join([kind, *part._dom_classes]))
            return f'<div class="{classes}"{style}>{"".join(map(self._part, part.children))}</div>'
        if isinstance(part, widgets.HTML | widgets.HTMLMath):
            return f"<div>{part.value}</div>"
        if isinstance(part, widgets.Label):
            return f"<div>{escape(part.value)}</div>"
        return _unmovable(part)

    def _tabs(self, tabs: widgets.Widget) -> str:
        titles = "".join(
            f'<button type="button" role="tab">{escape(tabs.get_title(place) or "")}</button>'
            for place in range(len(tabs.children))
        )
        pages = "".join(f'<div role="tabpanel">{self._part(page)}</div>' for page in tabs.children)
        return f'<div class="vt-tabs"><div role="tablist">{titles}</div>{pages}</div>'

    def _dial(self, number: int, dial: Dial) -> str:
        control = dial.control
        if not control.disabled:
            self._usable.add(number)
        marks = f'data-dial="{number}" data-name="{escape(dial.name)}"'
        marks += f' data-value="{escape(literal(control.value)[:LONGEST_VALUE])}"'
        marks += " data-off" * control.disabled
        if isinstance(control, widgets.ToggleButton | Redraw):
            return f'<div class="vt-control vt-press" {marks}>{_button(dial)}</div>'
        if isinstance(control, widgets.Checkbox):
            tick = f'<input type="checkbox" value="{control.value:d}"{" checked" * control.value}>'
            return f'<label class="vt-control vt-tick" {marks}>{tick}{_label(control)}</label>'
        field = _menu(dial) if isinstance(control, MENUS) else _slider(dial)
        classes = escape(" ".join(["vt-control", *control._dom_classes]))
        return f'<label class="{classes}" {marks}>{_label(control)}{field}</label>'


def _label(control: widgets.Widget) -> str:
    text = escape(getattr(control, "description", ""))
    return f'<span class="vt-label">{text}</span>' * bool(text)


def _button(dial: Dial) -> str:
    control = dial.control
    pressed = "" if isinstance(control, Redraw) else f' aria-pressed="{str(control.value).lower()}"'
    name = escape(f"{control.tooltip or dial.name}: {control.description}")
    return (
        f'<button type="button" value="{control.value:d}"{pressed} aria-label="{name}">'
        f"{escape(control.description)}</button>"
    )


def _menu(dial: Dial) -> str:
    options = "".join(
        f'<option value="{place}"{" selected" * (label == dial.stop)}>{escape(str(label))}</option>'
        for label, place in (dial.places() or {}).items()
    )
    return (
        f'<select aria-label="{escape(dial.control.description or dial.name)}">{options}</select>'
    )


def _slider(dial: Dial) -> str:
    control = dial.control
    if (places := dial.places()) is not None:
        low, high, value, text = 0, len(places) - 1, control.index, str(dial.stop)
    else:
        low, high, value = control.min, control.max, control.value
        try:
            text = format(value, control.readout_format).replace("-", "−")
        except ValueError:  # ipywidgets' formats are those of d3, which has more
            text = f"{value:g}"
    # The stored stops are uneven, so the page does the stepping.
    return (
        '<span class="vt-track">'
        f'<input type="range" min="{low}" max="{high}" step="any" value="{value}" '
        f'aria-label="{escape(control.description or dial.name)}" aria-valuetext="{escape(text)}">'
        "</span>" + f'<span class="vt-readout">{escape(text)}</span>' * control.readout
    )


def _unmovable(part: widgets.Widget) -> str:
    """Write a widget that needs Python, such as an upload or a box for text."""
    off = " data-off" * getattr(part, "disabled", False)
    if isinstance(part, widgets.Button | widgets.ToggleButton | widgets.FileUpload):
        button = f'<button type="button" disabled>{escape(part.description)}</button>'
        return f'<div class="vt-control vt-press"{off}>{button}</div>'
    value = escape(str(getattr(part, "label", getattr(part, "value", type(part).__name__))))
    return f'<label class="vt-control"{off}>{_label(part)}<input disabled value="{value}"></label>'
