"""What has changed in a corpus since a job last listed it, and which of its parts still stand."""

from collections.abc import Sequence
from itertools import count
from typing import NamedTuple

from transforms import shard
from transforms.inputs import Source, new_keys

_NAMED = 3


class Changes(NamedTuple):
    sources: list[Source]
    """Today's, with the keys and groups that they had before."""
    kept: frozenset[int] = frozenset()
    """The groups in which no source has changed."""
    added: Sequence[str] = ()
    changed: Sequence[str] = ()
    removed: Sequence[str] = ()

    def describe(self) -> str:
        """Empty if nothing has changed."""
        kinds = {"new": self.added, "changed": self.changed, "gone": self.removed}
        return "; ".join(f"{kind}: {_some(names)}" for kind, names in kinds.items() if names)


def compare(earlier: Sequence[Source], sources: Sequence[Source]) -> Changes:
    before = {source.name: source for source in earlier}
    now = {source.name: source for source in sources}
    added = [name for name in now if name not in before]
    changed = [name for name in now if name in before and now[name].files != before[name].files]
    removed = [name for name in before if name not in now]
    stale = {*changed, *removed}
    kept = [g for g in shard.groups(earlier) if not any(s.name in stale for s in g.sources)]
    numbers = frozenset(group.number for group in kept)
    if not added and not stale:
        return Changes(list(earlier), numbers)

    # A new file of the same name as an old one must not take its sentences' ids.
    keys = {name: source.key for name, source in before.items()}
    keys.update(zip(added, new_keys(added, taken=keys.values()), strict=True))
    done = {source.name for group in kept for source in group.sources}
    rest = [source._replace(key=keys[source.name]) for source in sources if source.name not in done]
    free = (number for number in count() if number not in numbers)
    groups = [*kept, *(group._replace(number=next(free)) for group in shard.groups(rest))]
    placed = [
        source._replace(place=(group.number, group.part_bytes))
        for group in groups
        for source in group.sources
    ]
    return Changes(sorted(placed), numbers, added, changed, removed)


def _some(names: Sequence[str]) -> str:
    more = f" and {len(names) - _NAMED:,} more" if len(names) > _NAMED else ""
    return ", ".join(names[:_NAMED]) + more
