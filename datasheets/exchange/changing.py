"""What giving one field one value would do to many tags."""

from collections.abc import Iterable, Mapping
from copy import copy

from django.utils.translation import gettext as _

from accounts.models import User
from datasheets.exchange.importing import WRONG
from datasheets.exchange.updates.baseline import Baseline
from datasheets.exchange.updates.questions import Questions, fingerprint
from datasheets.exchange.updates.update import Catalogues, Entry, Update, problems_of, signatures_of
from datasheets.fields.registry import FIELDS
from datasheets.jobs.requests import request_sizing
from datasheets.models import Project, Tag
from datasheets.sheet.figures import case_label
from datasheets.tags.privacy import fluid_refusal
from datasheets.tags.saving import Source, save_tags
from datasheets.tags.versions import Version
from sizing.messages import CaseError
from sizing.reading.case import read_case


def refusal(project: Project, key: str, text: str) -> str:
    """What is wrong with the value by itself, whatever the tag."""
    if len(text) > FIELDS[key].max_length:
        return _("This is too long, or holds a character that cannot be stored.")
    if key == "fluid" and (why := fluid_refusal(project, text)):
        return why
    try:
        read_case({"phase": "two-phase", key: text})  # the one phase that reads every property
    except CaseError as error:
        wrong = (each for each in error.problems if each.key == key and each.code in WRONG)
        return " ".join(map(project.preferences.formatter().say, wrong))
    return ""


class FieldChange:
    """Sets the value on each tag, or in each of its cases, in memory. An empty text clears it."""

    def __init__(
        self,
        project: Project,
        tags: Iterable[Tag],
        value: Mapping[str, str],
        baseline: Baseline | None,
        answers: Mapping[str, str],
    ) -> None:
        self.project = project
        self.questions = Questions(answers)
        self._catalogues = Catalogues()
        self._spoiled: list[object] = []
        self.entries: list[Entry] = []
        now = Baseline.of(project.tags.all())
        for tag in sorted(tags, key=lambda tag: tag.sort_key):
            tag.project = project
            meanwhile = baseline.since(tag, now) if baseline else None
            update = Update(tag, self.questions, self._catalogues, meanwhile)
            self.entries.append(self._entry(update, dict(value)))

    def _entry(self, update: Update, value: dict[str, str]) -> Entry:
        before = copy(update.tag)
        if all(FIELDS[key].per_case for key in value):
            # A case that was added since the page was opened is one of the tag's too.
            cases = update.stored.cases | update.seen.cases
            given = {each: value | {"case": point["case"]} for each, point in cases.items()}
            update.lay_over(Version({}, given, {}))
        else:
            update.lay_over(Version(value, {}, {}))
        update.offer_to_clear({})
        update.offer_to_drop_the_valve()
        entry = update.entry()
        if any(FIELDS[key].meaning for key in value):  # the sizing reads it
            self._check(entry, before, update.stored, value)
        return entry

    def _check(self, entry: Entry, before: Tag, stored: Version, value: object) -> None:
        problems = problems_of(entry.tag, entry.points, self._catalogues.of(entry.tag))
        if not problems:
            return
        earlier = problems_of(before, stored.points, self._catalogues.of(before))
        unsized = {point.identity for point, _problem in earlier}
        say = self.project.preferences.formatter().say
        for point, problem in problems:
            entry.lacks.append(f"{case_label(point['case'])}: {say(problem)}")
            if point.identity not in unsized:
                self._spoiled.append((before.pk, point.identity, problem.code, value))

    @property
    def spoils_cases(self) -> bool:
        """Whether a case that can be sized now could not be afterwards."""
        return bool(self._spoiled)

    def fingerprints(self) -> set[str]:
        """Of what its preview shows."""
        return self.questions.fingerprints() | self.must_have_been_shown()

    def must_have_been_shown(self) -> set[str]:
        signed = signatures_of([entry.tag for entry in self.entries if entry.changes])
        spoiled = {fingerprint(self._spoiled)} if self._spoiled else set()
        return self.questions.must_have_been_shown() | signed | spoiled

    def apply(self, user: User) -> int:
        """Gives the number of tags that changed. They must be locked since they were read."""
        edits = ((entry.tag, entry.points) for entry in self.entries if entry.changes)
        changed = save_tags(edits, user, Source.MANY)
        request_sizing(self.project)
        return len(changed)
