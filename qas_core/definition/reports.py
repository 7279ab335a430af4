"""The results that an element reports when none is asked for."""

from collections.abc import Mapping

from qas_core.definition.grids import field
from qas_core.definition.model import Literal, Report, Subnetwork
from qas_core.description import ResultSpec
from qas_core.syntax.results import parse_span


def reported(found: Literal | Subnetwork, values: Mapping[str, float], element: int) -> list[ResultSpec]:
    return [
        ResultSpec(
            report.kind, element, report.port, parse_span(report.span, values) if report.span else None, report.label
        )
        for report in found.reports or _usual_reports(found)
        if report.condition is None or field(report.condition, values)
    ]


def _usual_reports(found: Literal | Subnetwork) -> list[Report]:
    """For a type with no `report` line."""
    reports = [Report("expectation", label="mean tasks inside" if isinstance(found, Subnetwork) else "mean state")]
    ports = found.signature.ports
    if any(port.gives for port in ports) and not all(port.gives for port in ports):
        reports.append(Report("wait", label="mean time inside"))
    reports += [Report("flow", port.name, label=f"tasks per unit time at port {port.name}") for port in ports]
    return reports
