"""Lists that are not one valve to a row: several side by side, or one value to a row."""

from common.files.cells import EMPTY, Cell, Row
from common.files.ledger import Reason, Role, Use
from datasheets.exchange.tables.headings import Heading
from datasheets.exchange.tables.kinds_of_cell import bracketed
from datasheets.exchange.tables.table import (
    Column,
    Layout,
    Table,
    column_under,
    is_a_process,
    keys_of,
)
from datasheets.exchange.tables.tags import stand_ins
from datasheets.exchange.tables.vocabulary import PARAMETER_HEADINGS, VALUE_HEADINGS
from sizing.words import fold


def _with_columns(table: Table, columns: list[tuple[int, Column]]) -> Table:
    """Of those columns alone, each given with its place in `table`."""
    own = Table(table.ledger, table.reading, table.layout, [], [], table.notes)
    own.body = [Row(row.number) for row in table.body]
    for place, column in columns:
        own.append(column, [row[place] for row in table.body])
    return own


def _again(table: Table, column: Column, *, titled: bool) -> Column:
    cells = column.cells if titled else column.cells[1:]
    return column_under(0, cells, cells, table.reading)


def side_by_side(table: Table) -> list[Table]:
    """As where each air handler's row has a cooling valve and a heating valve, under two titles."""
    groups: dict[str, list[tuple[int, Column]]] = {}
    for column in filter(lambda column: column.title, table.columns):
        groups.setdefault(column.title, []).append(
            (column.place, _again(table, column, titled=False))
        )
    of_valves = {
        title: group
        for title, group in groups.items()
        for columns in [[column for _place, column in group]]
        if is_a_process(keys_of(columns)) and ("tag" in keys_of(columns) or stand_ins(columns))
    }
    if len(of_valves) < 2:
        return [table]
    tables = []
    for group in of_valves.values():
        shared = [
            (each.place, _again(table, each, titled=True))
            for each in table.columns
            if each.title not in of_valves
        ]
        own = _with_columns(
            table, group + [each for each in shared if "tag" not in keys_of([each[1]])]
        )
        for row in own.body:
            if not any(cell[:1].isdigit() for cell in row[: len(group)]):
                table.ledger.set_aside(row, Reason.NO_VALUE)
        own.body = [
            row for row in own.body if any(cell[:1].isdigit() for cell in row[: len(group)])
        ]
        tables.append(own)
    for row in (*table.body, *table.struck):
        table.ledger.set_aside(
            (row[each.place] for each in table.columns if "tag" in keys_of([each])),
            Reason.NOT_NEEDED,
        )
    return tables


def _place(columns: list[Column], names: frozenset[str]) -> int | None:
    return next((column.place for column in columns if fold(column.text) in names), None)


def has_a_value_to_a_row(columns: list[Column]) -> bool:
    """As a database exports it: "Tag | Case | Attribute | Value | Unit"."""
    return None not in (_place(columns, PARAMETER_HEADINGS), _place(columns, VALUE_HEADINGS))


def pivoted(table: Table) -> Table:
    """With a column for each of its attributes, and a row for each tag and case."""
    label, value = (_place(table.columns, each) for each in (PARAMETER_HEADINGS, VALUE_HEADINGS))
    if label is None or value is None:
        return table
    units = [each.place for each in table.columns if each.heading and each.heading.holds_units]
    names = [each for each in table.columns if keys_of([each]) & {"tag", "case"}]
    rows: dict[tuple[str, ...], dict[str, Cell]] = {}
    columns: dict[str, Column] = {}
    identity = [EMPTY] * len(names)
    for row in table.body:
        identity = [row[each.place] or above for each, above in zip(names, identity, strict=True)]
        cells = [
            cell for cell in (row[label], *(bracketed(row[at]) for at in units if row[at])) if cell
        ]
        column = column_under(0, cells, cells, table.reading)
        own = rows.setdefault(
            tuple(identity), {each.text: cell for each, cell in zip(names, identity, strict=True)}
        )
        # One that is given twice becomes a second column, which must agree with the first.
        name = f"{column.text} {row.number}" if column.text in own else column.text
        own[name] = row[value]
        columns.setdefault(name, column)
        table.ledger.note_all(cells, Use(Role.HEADING, (column.heading or Heading("")).key))
        table.ledger.note_all((row[each.place] for each in names), Use(Role.VALUE, "tag"))
        table.ledger.set_aside(row, Reason.NOT_NEEDED)
    turned = Table(table.ledger, table.reading, Layout.ACROSS, [], [], table.notes)
    turned.body = [Row(max(cell.row for cell in own.values())) for own in rows.values()]
    for name, column in ({each.text: each for each in names} | columns).items():
        turned.append(column, [own.get(name, EMPTY) for own in rows.values()])
    return turned
