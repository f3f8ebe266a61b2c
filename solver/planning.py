"""The exception that planning time brings with it."""

from collections.abc import Collection, Sequence

from solver.school import Ref, Rule


def planning_exceptions(contracts: Sequence[str], taken: Collection[str]) -> tuple[Rule, ...]:
    """Planning time is there to fill a teacher's gaps, so its periods need not come together.

    Derived and not stored, because it follows contracts that come and go with other edits.
    """
    if not contracts:
        return ()
    key = "planning-split"
    while key in taken:  # by a term that was exported and imported
        key += "-2"
    targets = tuple(Ref("contract", contract) for contract in contracts)
    return (Rule(key=key, kind="split", targets=targets, active=False),)
