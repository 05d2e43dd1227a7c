"""Which constraints a check by pieces has put to the test."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from random import Random

from lccompiler._core.constraints import Apart, Constraint
from lccompiler._verification.meaning import Meaning, Space
from lccompiler._verification.report import Report
from lccompiler._verification.witnesses import Witnesses


class Coverage:
    """It finds the states to test them with, and is told which were tested."""

    def __init__(self, meaning: Meaning, random: Random) -> None:
        # Without a search, nothing is meant to enforce the oracle's rules.
        self._rules = [
            rule
            for space in meaning.spaces
            for rule in (space.rules if space.plan.rounds else space.prepared)
        ]
        self._tested: set[Constraint] = set()
        self._implied: set[Constraint] = set()
        self._random = random

    def witnesses(
        self, space: Space, rules: Sequence[Constraint], wanted: Sequence[Constraint]
    ) -> Witnesses:
        """Colorings of a part that break one of the `wanted`, and obey the other `rules`."""
        found = Witnesses(space.lists, rules, wanted, self._random)
        if found.complete:
            self._implied.update(rule for rule in wanted if rule not in found.of)
        return found

    def add(self, rules: Iterable[Constraint]) -> None:
        """These have passed their test."""
        self._tested.update(rules)

    def report(self, report: Report) -> None:
        """Add the number of those that were tested, and the names of all others."""
        left = [rule for rule in self._rules if rule not in self._tested]
        if tested := len(self._rules) - len(left):
            count = f"{tested:,} of the" if left else "all"
            report.sampled.append(
                f"{count} {len(self._rules):,} constraints are enforced, each on a state whose "
                "treatment depends on it"
            )
        reasons = {
            True: "no state breaks alone, as each follows from the others",
            False: "were tried on no state that breaks them alone",
        }
        for implied, reason in reasons.items():
            if names := [_name(rule) for rule in left if (rule in self._implied) == implied]:
                report.unchecked.append(
                    f"the constraints that {reason} ({len(names):,}): {', '.join(names)}"
                )


def _name(rule: Constraint) -> str:
    if isinstance(rule.relation, Apart):
        (u, v), pairs = rule.scope, rule.relation.forbidden
        if len(pairs) == 1:
            ((a, b),) = pairs
            return f"(not {u}={a} with {v}={b})"
        return f"({u} apart from {v})" if pairs else f"{u}-{v}"
    literals = zip(rule.scope, rule.relation.wanted)
    return f"({' or '.join(f'{v}={color}' for v, own in literals for color in sorted(own))})"
