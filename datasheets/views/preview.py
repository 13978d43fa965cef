"""The results beside the tag's form."""

import json
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import cached_property
from typing import Any

from django.utils.translation import gettext as _

from datasheets.forms.grid import PointGrid
from datasheets.models import Tag
from datasheets.sheet import calculation_record, figures
from datasheets.sheet.circuit import report_of
from datasheets.sheet.findings import FindingRow, SpecificationView
from datasheets.sheet.flow_chart import flow_chart
from datasheets.sheet.inputs import TagInput
from datasheets.sheet.offered_lines import Offers, keys_by_rule
from datasheets.sheet.stage_chart import stage_chart
from datasheets.tags.set_aside import set_aside_values
from datasheets.views.field_marks import field_marks, field_name
from datasheets.views.figure_rows import Figure, figure_row, filled, plate_rows
from datasheets.views.offer_marks import offer_marks
from sizing.constants import AV_PER_KV
from sizing.doubts import warn_of
from sizing.keys import Origin
from sizing.messages import Message
from sizing.reading.case import SOLVE_FOR
from sizing.reading.tags import complete_rows
from sizing.result import Result
from sizing.roles import Role
from sizing.size import size_tag
from sizing.specification.of_sizing import NOTES
from sizing.specification.specification import Specification
from sizing.units import UNITS

MM2_PER_M2 = 1e6


class Preview:
    """Sizes the tag as it is typed. The templates call its methods for the parts that they show."""

    def __init__(self, tag: Tag, grid: PointGrid, *, has_a_sheet: bool = True) -> None:
        """The calculator's case has no sheet, and so none of its lines is required."""
        points = grid.points()
        self.tag = tag
        self.grid = grid
        self.has_a_sheet = has_a_sheet
        self.columns = list(points)
        self.given = TagInput.of(tag, list(points.values()))
        if not has_a_sheet:
            self.given = replace(self.given, rules=replace(self.given.rules, required=()))
        self.preferences = tag.project.preferences
        self.formatter = self.preferences.formatter()
        self.unknown = grid.data.get(SOLVE_FOR, "")
        self.records = [{**each, SOLVE_FOR: self.unknown} for each in self.given.records]
        self.results = size_tag(self.records, self.given.catalogue, self.given.limits, explain=True)
        warn_of(self.given.doubts, self.results)
        self.valve = self.given.valve
        self.flow_unit = grid.unit("flow") or UNITS["kg/h"]
        self.drop_unit = grid.unit("dp") or UNITS["bar"]

    def headings(self) -> list[str]:
        named = len(self.grid.standard) > 1
        return [_heading(result) if named else "" for result in self.results]

    def _row(
        self, label: str, text: Callable[[Result], str], unit: str = "", alerts: Sequence[str] = ()
    ) -> Figure:
        return figure_row(self.results, label, text, unit, alerts)

    def _flow(self, result: Result, mass_flow: float | None) -> str:
        return self.formatter.number(
            figures.flow_in(self.flow_unit, result, mass_flow), 4, pad=True
        )

    def headlines(self) -> Iterator[Figure]:
        """What was solved for."""
        formatter = self.formatter
        solved = {self.unknown, *(result.solved_for for result in self.results)}
        if "flow" in solved or any(each.origin("flow") == Origin.DERIVED for each in self.results):
            yield self._row(_("Flow"), lambda r: self._flow(r, r.mass_flow), self.flow_unit.symbol)
        if "p2" in solved and (unit := self.grid.unit("p2")):
            yield self._row(
                _("Outlet pressure"),
                lambda r: formatter.number(figures.used_value("p2", r, unit), 4, pad=True),
                unit.symbol,
            )
        label = formatter.coefficient
        if not solved & {"flow", "p2"}:
            label = _("Required %(kv)s") % {"kv": label}
        yield self._row(label, lambda r: formatter.flow_coefficient(r.kv, pad=True))

    def travels(self) -> list[dict[str, Any]]:
        travels = [figures.travel_bar(result, self.formatter) for result in self.results]
        return travels if any(travel["text"] for travel in travels) else []

    def behaviour(self) -> list[Figure]:
        """How the valve works in each case: regime, noise and velocity."""
        formatter = self.formatter
        row = self._row
        drop = self.drop_unit
        other = replace(formatter, coefficient="Cv" if formatter.coefficient == "Kv" else "Kv")
        speed = self.preferences.velocity_unit

        def by_model(model: str) -> Figure:
            label = f"{formatter.coefficient}, {_(model)}"
            return row(
                label, lambda r: formatter.flow_coefficient(r.kv_by_model.get(model), pad=True)
            )

        def three_figures(value: float | None) -> str:
            return formatter.number(value, 3, pad=True)

        return filled(
            row(other.coefficient, lambda r: other.flow_coefficient(r.kv, pad=True)),
            by_model("homogeneous"),
            by_model("separated"),
            row(
                _("Flow regime"), figures.marked_regime, alerts=["cavitation", "choked", "flashing"]
            ),
            row(_("Cavitation index σ"), lambda r: three_figures(r.sigma)),
            row(
                _("Choking at Δp"),
                lambda r: three_figures(r.dp_choked and drop.from_si(r.dp_choked)),
                drop.symbol,
            ),
            row(
                _("Vapour at outlet"),
                lambda r: three_figures(r.vapour_fraction and 100 * r.vapour_fraction),
                "%",
            ),
            *plate_rows(self.results, drop, formatter),
            row(_("Sound level"), figures.marked_noise, "dB(A)", alerts=["noise"]),
            row(
                _("Outlet velocity"),
                lambda r: three_figures(r.velocity and speed.from_si(r.velocity)),
                speed.symbol,
                alerts=["velocity"],
            ),
            row("Mach", lambda r: formatter.fixed(r.mach, 3), alerts=["velocity"]),
            row(
                _("Flow wide open"),
                lambda r: self._flow(r, r.wide_open_flow),
                self.flow_unit.symbol,
            ),
            row(
                _("Bypass, rated"),
                lambda r: formatter.rated_coefficient(r.bypass_kv),
                formatter.coefficient,
            ),
        )

    def factors(self) -> list[Figure]:
        """The intermediate factors of the sizing equations."""
        formatter = self.formatter
        row = self._row

        def area(result: Result) -> str:
            if result.kv is None:
                return ""
            return formatter.number(result.kv * AV_PER_KV * MM2_PER_M2, 3, pad=True)

        return filled(
            row("A_v", area, "mm²"),
            # F_L and x_T show only where sizing used them, and so worked out F_LP or x_TP.
            row("F_L", lambda r: formatter.fixed(r.flp and r.fl, 3)),
            row("x_T", lambda r: formatter.fixed(r.xtp and r.xt, 3)),
            row("F_P", lambda r: formatter.fixed(r.fp, 3)),
            row("F_LP", lambda r: formatter.fixed(r.flp, 3)),
            row("x_TP", lambda r: formatter.fixed(r.xtp, 3)),
            row("Y", lambda r: formatter.fixed(r.y, 3)),
            row("Re_v", lambda r: figures.power_of_ten(r.reynolds, formatter)),
            row("F_R", lambda r: formatter.number(r.fr, 3, pad=True)),
        )

    def rated(self) -> str:
        return self.formatter.rated_coefficient(self.valve.rated_kv if self.valve else None)

    def chart(self) -> str | None:
        return flow_chart(self.results, self.flow_unit, self.drop_unit, self.formatter)

    def stage_chart(self) -> tuple[str, str] | None:
        return stage_chart(self.results, self.drop_unit, self.formatter)

    def materials(self) -> list[tuple[str, str]]:
        """Trim materials to consider, if a case needs a harder trim."""
        if not calculation_record.needs_harder_trim(self.results):
            return []
        return calculation_record.materials(self.formatter)

    def record(self) -> calculation_record.CalculationRecord:
        records = [row.record for row in complete_rows(self.records)]
        circuit = report_of(self.given)
        return calculation_record.CalculationRecord(
            records, self.results, self.preferences, circuit, self.specification
        )

    def _remarks(self, per_case: Sequence[Sequence[Message]]) -> list[dict[str, Any]]:
        """Each message once, with the cases that have it and the input that it is about."""
        return [
            {
                "code": remark.message.code,
                "text": remark.text,
                "cases": figures.cases_of(remark, self.results),
                "field": field_name(remark.message.key, self.columns[remark.cases[0]]),
            }
            for remark in figures.remarks(per_case, self.formatter)
        ]

    @cached_property
    def _offers(self) -> Offers:
        return self.given.offers(self.results)

    @cached_property
    def specification(self) -> Specification:
        return self.given.specification(self.results, self._offers)

    @cached_property
    def specified(self) -> SpecificationView:
        return SpecificationView(self.specification, self.preferences)

    def problems(self) -> list[dict[str, Any]]:
        return self._remarks([result.problems for result in self.results])

    def findings(self) -> list[tuple[FindingRow, str]]:
        """Each with the name of its input. The errors stand apart, in `problems`."""
        rows = (row for row in self.specified.to_attend_to() if not row.finding.is_error)
        first_column = self.columns[0] if self.columns else 0
        return [(row, field_name(row.finding.keys[0], first_column)) for row in rows]

    def assumptions(self) -> list[dict[str, Any]]:
        """Those of the sizing. The notes of the other checks are in the calculation record."""
        kept = NOTES - {"carried_over"}  # the grid shows those
        return self._remarks([[w for w in r.warnings if w.code in kept] for r in self.results])

    def set_aside(self) -> list[tuple[str, str]]:
        """What is typed of the valve, if any of it disagrees with the one that is picked."""
        is_overridden = any(result.has_warning("overridden") for result in self.results)
        return set_aside_values(self.tag) if is_overridden else []

    def marks(self) -> str:
        results = dict(zip(self.columns, self.results, strict=True))
        marks = field_marks(self.grid, results, self.valve, self.specification, self.formatter)
        if self.has_a_sheet and self.results:
            marks |= offer_marks(self.given, self._offers, self.formatter)
            for key in keys_by_rule(self.given.origins):  # we wrote these, so they are understood
                marks["taken"].pop(key, None)
        return json.dumps(marks)


def _heading(result: Result) -> str:
    name = figures.case_label(result.case)
    return f"{name} ({_('closed')})" if result.role == Role.CLOSED else name
