"""The pictures of the reinforcement, and its section of the report."""

from shakedown.inputs.case.schema import Case
from shakedown.reports import reinforcement
from shakedown.reports.steel_drawing import drawing
from shakedown.reports.steel_plots import envelope_figure, plot_interaction
from shakedown.reports.toolkit import figures
from shakedown.reports.toolkit.page import paragraph, picture
from shakedown.reports.toolkit.units import Units
from shakedown.results.check import CheckResult

_CAPTIONS = {
    "drawing": "The foundation and its steel. Laps are not drawn.",
    "interaction": "Axial force and bending in the round section. A load inside the line passes.",
    "resistance": "The design forces down the shaft, with their resistances dashed. At each depth, "
    "shear and moment are those of the load that uses most of its resistance.",
}


def steel_pictures(found: CheckResult, units: Units) -> dict[str, bytes]:
    """By the names of their files."""
    if not (found.reinforcement and (design := found.concrete_design)):
        return {}
    foundation, diagram = Case(**found.result.case).foundation, figures.new_figure(height=4.2)
    plot_interaction(design, diagram.add_subplot(), units)
    return (
        figures.both_formats("drawing", drawing(foundation, found.reinforcement, design, units))
        | figures.both_formats("interaction", diagram)
        | figures.both_formats("resistance", envelope_figure(design, units))
    )


def steel_section(found: CheckResult, drawn: dict[str, bytes], units: Units) -> list[str]:
    """As HTML. `drawn` has the `steel_pictures`."""
    if not (found.reinforcement and (design := found.concrete_design)):
        return []
    diameter = found.result.case["foundation"]["diameter"]
    return [
        paragraph(reinforcement.material_words(found.reinforcement, design, diameter, units)),
        *(picture(drawn[f"{name}.svg"], caption) for name, caption in _CAPTIONS.items()),
        reinforcement.rule_sheet(design, units).html(),
        paragraph(reinforcement.HOW_TO_READ),
    ]
