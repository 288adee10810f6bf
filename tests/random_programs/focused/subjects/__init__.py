"""The subjects that a program can be about. Every program also draws from `CORE`."""

from . import (
    arithmetic,
    chains,
    closures,
    constants,
    core,
    maps,
    moves,
    narrowing,
    order,
    sharing,
    texts,
)

CORE = core.SUBJECT
SUBJECTS = {
    "arithmetic": arithmetic.WHOLE,
    "decimals": arithmetic.DECIMALS,
    "constants": constants.SUBJECT,
    "maps": maps.MAPS,
    "sets": maps.SETS,
    "rows": sharing.ROWS,
    "records": sharing.RECORDS,
    "texts": texts.SUBJECT,
    "narrowing": narrowing.SUBJECT,
    "closures": closures.SUBJECT,
    "chains": chains.SUBJECT,
    "moves": moves.SUBJECT,
    "order": order.SUBJECT,
}
KINDS = {name: kind for each in (CORE, *SUBJECTS.values()) for name, kind in each.kinds.items()}
HELPERS = {name: code for each in (CORE, *SUBJECTS.values()) for name, code in each.helpers.items()}
