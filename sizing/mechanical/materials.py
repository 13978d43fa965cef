"""A body material: ours from the tables, or a team's own."""

from dataclasses import dataclass, replace
from typing import NamedTuple

from sizing.mechanical.ratings import Rating, RatingCurve
from sizing.mechanical.tables.materials import MATERIALS

USUAL_LEAST_TEMPERATURE = -50.0  # °C, where the table gives none


class OwnRating(NamedTuple):
    """One column of a team's table."""

    rating: Rating
    curve: RatingCurve


@dataclass(frozen=True, slots=True)
class Material:
    """What a body is made of."""

    name: str
    least_temperature: float  # °C
    most_temperature: float  # °C
    class_group: str = ""  # in `CLASS_RATINGS`
    pn_table: str = ""  # in `PN_SHARES`
    family: str = ""
    other_names: tuple[str, ...] = ()
    own_ratings: tuple[OwnRating, ...] = ()  # a team's, which go before our tables
    is_teams: bool = False
    source: str = ""  # of a team's figures, in its own words

    @property
    def is_grey_iron(self) -> bool:
        """It is brittle, and so kept from high ratings and dangerous fluids."""
        return self.family == "grey iron"

    def in_place_of(self, ours: "Material") -> "Material":
        """This material of a team's, with our tables for the ratings that it has none for."""
        return replace(
            self,
            class_group=ours.class_group,
            pn_table=ours.pn_table,
            family=self.family or ours.family,
        )


def _of_row(row: str) -> Material:
    name, group, pn_table, least, most, family, others = (cell.strip() for cell in row.split("|"))
    return Material(
        name=name,
        least_temperature=float(least) if least else USUAL_LEAST_TEMPERATURE,
        most_temperature=float(most),
        class_group=group,
        pn_table=pn_table,
        family=family,
        other_names=tuple(filter(None, others.split("; "))),
    )


BUILT_IN = {each.name: each for each in map(_of_row, MATERIALS.strip().splitlines())}
