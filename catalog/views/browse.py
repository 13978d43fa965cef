"""Browsing and comparing valves."""

from typing import Any

from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from catalog.access import valve_for, visible_valves
from catalog.filters import ValveFilter
from catalog.models import Valve
from catalog.valves.doubts import doubts_about
from catalog.valves.spec import ValveSpec
from catalog.valves.typed import CAVITATION, STAGING
from catalog.valves.wording import body_type_name, estimated_names, trim_name
from catalog.views.curve_charts import curve_charts
from common.formatting import current_formatter
from common.forms import as_id
from common.symbols import subscripts
from sizing.constants import KV_PER_CV
from sizing.keys import KEYS

MAX_COMPARED = 6
PAGE_SIZE = 50


def _summary(valve: Valve) -> dict[str, Any]:
    """Its row in a table of valves."""
    formatter = current_formatter()
    kind = valve.type
    return {
        "valve": valve,
        "body": body_type_name(kind.body_type),
        "trim": trim_name(kind.trim),
        "characteristic": _(valve.characteristic) if valve.characteristic else _("by its curve"),
        "kv": formatter.number(valve.rated_kv),
        "cv": formatter.number(valve.rated_kv / KV_PER_CV),
        "rangeability": formatter.number(valve.rangeability),
        **{key: formatter.number(getattr(kind, key), 3) for key in ("fl", "xt", "fd")},
    }


@require_safe
def valves(request: HttpRequest) -> HttpResponse:
    chosen = ValveFilter(request.GET, visible_valves(request))
    found = chosen.valves().select_related("type").order_by("dn", "rated_kv", "model")
    page = Paginator(found, PAGE_SIZE).get_page(request.GET.get("page"))
    context = {"filter": chosen, "page": page, "rows": [_summary(valve) for valve in page]}
    return render(request, "catalog/valves.html", context)


def _curve_table(spec: ValveSpec) -> list[list[str]]:
    formatter = current_formatter()
    return [
        [
            formatter.number(cell)
            for cell in (row.travel, row.kv, row.kv / KV_PER_CV, row.fl, row.xt, row.fd)
        ]
        for row in spec.points
    ]


@require_safe
def valve(request: HttpRequest, pk: int) -> HttpResponse:
    shown = valve_for(request, pk)
    spec = shown.spec()
    formatter = current_formatter()
    tested = {key: getattr(spec.type, key) for key in STAGING}
    tested |= {key: getattr(spec, key) for key in CAVITATION}
    context = {
        "valve": shown,
        "rows": [_summary(shown)],
        "charts": curve_charts([spec.for_sizing(typical=shown.typical)]),
        "curve": _curve_table(spec),
        "doubts": [subscripts(text) for text in doubts_about(spec, formatter)],
        "estimated": estimated_names(spec),
        "tested": [
            (_(KEYS[key].label), formatter.number(value)) for key, value in tested.items() if value
        ],
    }
    return render(request, "catalog/valve.html", context)


@require_safe
def compare(request: HttpRequest) -> HttpResponse:
    asked = list(map(as_id, request.GET.getlist("valve")))
    found = visible_valves(request).filter(pk__in=asked[:MAX_COMPARED]).with_specs()
    context = {
        "rows": [_summary(valve) for valve, _spec in found],
        "charts": curve_charts([spec.for_sizing(typical=valve.typical) for valve, spec in found]),
        "too_many": len(asked) > MAX_COMPARED,
    }
    return render(request, "catalog/compare.html", context)
