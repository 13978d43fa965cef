"""What the standard and the proposals offer a tag now, beside what they gave it before."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property

from datasheets.fields.registry import FIELDS, TAG_FIELDS
from sizing.completion.draft import Proposal
from sizing.completion.figures import FIGURE_LINES
from sizing.completion.lines import Filled, fill_lines
from sizing.completion.origins import BY_RULE, Origins
from sizing.findings import Finding, Level, finding, sentence
from sizing.messages import Label, Several
from sizing.messages import gettext_noop as _
from sizing.specification.specify import SizedTag

_WITHDRAWN = Proposal("", (sentence(_("Nothing is proposed for it any more.")),))


def keys_by_rule(origins: Origins) -> list[str]:
    """The lines that are offered again. The valve is chosen again only by Complete."""
    return [key for key, origin in origins.items() if origin in BY_RULE and key != "valve"]


def is_same(key: str, text: object, other: str) -> bool:
    """A usual value is the same in every language."""
    field = FIELDS[key]
    return field.translated(str(text), "en") == field.translated(other, "en")


class Offers:
    """They are worked out on first use."""

    def __init__(self, tag: SizedTag, origins: Origins) -> None:
        self.tag = tag
        self._by_rule = keys_by_rule(origins)

    @cached_property
    def filled(self) -> Filled:
        """As if the lines that came from a rule were empty."""
        values, *records = (
            {key: value for key, value in record.items() if key not in self._by_rule}
            for record in (self.tag.values, *self.tag.records)
        )
        return fill_lines(replace(self.tag, values=values, records=records))

    @cached_property
    def by_key(self) -> dict[str, Proposal]:
        """For each line that would change. An empty text clears one."""
        proposals = dict.fromkeys(self._by_rule, _WITHDRAWN) | dict(self.filled.proposals)
        return {
            key: proposal
            for key, proposal in proposals.items()
            if not is_same(key, self.tag.values.get(key, ""), proposal.text)
        }

    def outdated(self) -> Iterator[Finding]:
        """The lines that a rule gave for other data. A test pressure or the like is then untrue."""
        stale = [key for key in TAG_FIELDS if key in self._by_rule and key in self.by_key]
        figures = [key for key in stale if key in FIGURE_LINES]
        choices = [key for key in stale if key not in FIGURE_LINES]
        template = _("These were filled for other data, and are offered again: {labels}.")
        for keys, level in ((figures, Level.STOP), (choices, Level.CAUTION)):
            if keys:
                said = sentence(template, labels=Several(tuple(map(Label, keys)), "; "))
                found = finding("outdated", level, tuple(keys), said)
                yield replace(found, basis={key: self.by_key[key].text for key in keys})
