"""A flow test used to write its 1/σ_c as the valve's K_c. Sizing reads either as the same limit."""

from math import isclose
from typing import Any

from django.db import migrations, models

MOST_TYPED_DECIMALS = 4  # a test wrote seven figures


def _came_from_a_test(kc: float, settings: dict[str, Any]) -> bool:
    """A test without a σ_c left the typed K_c in place, and so may a later edit."""
    by_hand = [sigmas.get("sigma_c") for sigmas in settings.get("sigmas", {}).values()]
    is_by_hand = any(isclose(kc * sigma, 1, rel_tol=1e-6) for sigma in by_hand if sigma)
    return is_by_hand or kc != round(kc, MOST_TYPED_DECIMALS)


def _move_to_its_own_column(apps: Any, _editor: Any) -> None:
    settings = dict(apps.get_model("catalog", "FlowTest").objects.values_list("valve", "settings"))
    valves = apps.get_model("catalog", "Valve").objects
    for pk, kc in valves.filter(tested_version__gt=0, kc__isnull=False).values_list("pk", "kc"):
        if _came_from_a_test(kc, settings.get(pk, {})):
            valves.filter(pk=pk).update(inverse_sigma_c=kc, kc=None)


def _move_back(apps: Any, _editor: Any) -> None:
    valves = apps.get_model("catalog", "Valve").objects
    valves.filter(inverse_sigma_c__isnull=False).update(kc=models.F("inverse_sigma_c"))


class Migration(migrations.Migration):
    dependencies = [("catalog", "0003_flow_tests")]

    operations = [
        migrations.AddField("valve", "inverse_sigma_c", models.FloatField(blank=True, null=True)),
        migrations.AddField("flowtest", "gave", models.JSONField(default=dict)),
        migrations.RunPython(_move_to_its_own_column, _move_back),
    ]
