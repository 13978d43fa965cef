"""What a post of a flow test's page does: saves its settings, and its valve if that is asked."""

from django.http import HttpRequest

from catalog.exchange import storing
from catalog.exchange.effects import Effects
from catalog.models import FlowTest, Valve
from catalog.valves.differences import Difference, differences
from common.cache_keys import digest
from common.versioned_forms import held_for_saving
from flowtests.forms import SettingsForm, TestedValveForm
from flowtests.readings.measured import measured_by, unmark
from flowtests.readings.reduction import bench_of
from flowtests.readings.tested_valve import NoValveError, save_valve, valve_change

TO_CATALOGUE = "to_catalogue"  # the buttons; the one that confirms has the effects' version
SEEN = "figures_seen"  # the hidden field


class Editor:
    """The page's forms and results, which `post` brings up to date."""

    def __init__(self, test: FlowTest) -> None:
        self.test = test
        self.bench = bench_of(test)
        self._reduced_with = test.settings
        self.form = SettingsForm(test, self.bench, None)
        self.saving = TestedValveForm(test, self.bench, None)
        self.saved: Valve | None = None
        # While the valve awaits confirmation:
        self.effects: Effects | None = None
        self.new_valve: list[Difference] = []
        self.is_overtaken = False  # by a change since the page was drawn

    def figures_version(self) -> str:
        return digest(measured_by(self.bench))

    def post(self, request: HttpRequest) -> None:
        data = request.POST
        with storing.held(self.test.team), held_for_saving(request, self.test):
            self._reduce()
            self.is_overtaken = SEEN in data and data[SEEN] != self.figures_version()
            if "name" in data:
                self.form = SettingsForm(self.test, self.bench, data)
                if self.form.is_valid():
                    self._save_settings()
            if TO_CATALOGUE in data:
                self.saving = TestedValveForm(self.test, self.bench, data)
                if self.saving.is_valid() and not self.form.errors:
                    # A client that does not say what it saw cannot be asked.
                    self._save_valve(data[TO_CATALOGUE] if SEEN in data else None)

    def _reduce(self) -> None:
        if self.test.settings != self._reduced_with:
            self.bench = bench_of(self.test)
            self._reduced_with = self.test.settings

    def _save_settings(self) -> None:
        before = measured_by(self.bench)
        self.form.save()
        self._reduce()
        if measured_by(self.bench) != before:
            unmark(self.test)
            self.test.refresh_from_db(fields=["valve"])
        self.form = SettingsForm(self.test, self.bench, None)

    def _save_valve(self, confirmed: str | None) -> None:
        try:
            change = valve_change(self.test, self.bench, self.saving.cleaned_data)
        except NoValveError as error:
            for reason in error.args:
                self.saving.add_error(None, reason)
            return
        is_unseen = change.kind == "changed" or (change.kind == "new" and self.is_overtaken)
        if confirmed is not None and is_unseen:
            effects = Effects(self.test.team, [change])
            if confirmed != effects.version():
                self.effects = effects
                self.new_valve = [] if change.stored else differences(None, change.spec)
                self.is_overtaken |= confirmed != "1"  # the first button's value
                return
        self.saved = save_valve(self.test, self.bench, change)
