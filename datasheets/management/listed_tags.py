"""A list's tags as the commands size, complete and check them. Nothing is stored."""

from argparse import ArgumentParser
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from catalog.valves.lookup import Catalogue
from datasheets.exchange.valve_list import ValveList
from datasheets.sheet.data import sized_records
from sizing.completion.draft import Gap
from sizing.completion.lines import Filled, fill_lines
from sizing.completion.origins import LineOrigin
from sizing.completion.valve import Offer, choose_valve, has_a_valve, without_its_consequences
from sizing.keys import Record
from sizing.limits import NOT_ASME_SIZES, Limits
from sizing.mechanical.ratings import System
from sizing.mechanical.reading.valve_words import Body
from sizing.reading.tags import group_by_tag
from sizing.size import size_tag
from sizing.specification.specify import SizedTag
from sizing.standards.standard import Standard

NOTHING_FILLED = Filled({}, ())


def add_completing_flags(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--propose", action="store_true", help="first choose valves, and fill the empty lines"
    )
    parser.add_argument(
        "--standard", choices=["asme", "en"], help="the ratings and sizes (default: asme)"
    )


@dataclass(frozen=True, slots=True)
class ListedTag:
    positions: list[int]  # of its cases in the list
    sized: SizedTag  # with what was proposed
    filled: Filled = NOTHING_FILLED
    chosen: str | None = None  # the model of the valve that was proposed

    @property
    def name(self) -> str:
        return self.sized.results[0].tag or f"#{self.positions[0] + 1}"

    @property
    def proposed(self) -> dict[str, str]:
        """By key."""
        return ({"valve": self.chosen} if self.chosen else {}) | self.filled.texts

    @property
    def origins(self) -> dict[str, str]:
        return dict.fromkeys(self.proposed, LineOrigin.PROPOSAL.value)


class ListedTags:
    """`options` are the command's."""

    def __init__(self, catalogue: Catalogue, options: Mapping[str, Any]) -> None:
        self.catalogue = catalogue
        self.proposes = options["propose"]
        self.explain = options.get("record", False)
        system = options["standard"] or ("asme" if self.proposes else None)
        self.limits = Limits(sizes_not_bought=NOT_ASME_SIZES if system == "asme" else ())
        self.standard = Standard(System.PN if system == "en" else System.CLASS)
        preferred = None if options["catalog"] else Body.GLOBE
        self.offer = Offer(list(catalogue.valves.values()), preferred)

    def _sized(self, records: Sequence[Record], lines: Mapping[str, str]) -> SizedTag:
        records = [{**record, **lines} for record in records]
        results = size_tag(records, self.catalogue, self.limits, explain=self.explain)
        sized = sized_records(records, results, self.catalogue)
        return replace(sized, limits=self.limits, standard=self.standard)

    def _completed(self, tag: ListedTag) -> ListedTag:
        sized = tag.sized
        valve = None if has_a_valve(sized) else choose_valve(sized, self.offer)
        if isinstance(valve, Gap):
            tag = replace(tag, filled=without_its_consequences(valve, fill_lines(sized)))
        elif valve:
            with_it = self._sized(sized.records, {"valve": str(valve.model)})
            tag = replace(tag, filled=fill_lines(with_it), chosen=valve.model)
        else:
            tag = replace(tag, filled=fill_lines(sized))
        return replace(tag, sized=self._sized(sized.records, tag.proposed))

    def of(self, found: ValveList) -> Iterator[ListedTag]:
        for positions in group_by_tag(found.records):
            tag = ListedTag(positions, self._sized([found.records[each] for each in positions], {}))
            if self.proposes:
                tag = self._completed(tag)
            for position, result in zip(positions, tag.sized.results, strict=True):
                found.annotate(position, result)
            yield tag
