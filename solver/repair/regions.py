"""Which tasks to set free. A class's week is often full, so its tasks are freed together."""

from collections import defaultdict, deque
from collections.abc import Iterable, Iterator, Sequence
from random import Random

from solver.evaluate import colliding_tasks
from solver.rules.grid import Words
from solver.rules.measures import Meter
from solver.rules.model import Model
from solver.rules.rows import Measure, Row


def troubles(model: Model, rows: Iterable[Row], placed: Sequence[Words]) -> list[list[int]]:
    """For each breach of the rows, the tasks of which one must change to mend it."""
    meter = Meter(model.grid, placed)
    return [
        colliding_tasks(placed, row, reading)
        if row.measure is Measure.OVERLOAD and not row.low
        else sorted(row.tasks())
        for row in rows
        for reading in meter.breaches(row)
    ]


class Regions:
    def __init__(self, model: Model) -> None:
        school = model.school
        classes: dict[str, list[int]] = defaultdict(list)
        blocks: dict[str, list[int]] = defaultdict(list)
        for task, contract in enumerate(school.tasks):
            blocks[contract.whole].append(task)
            for school_class in school.classes_of(contract):
                classes[school_class.key].append(task)
        self._classmates = [
            [
                *blocks[contract.whole],
                *(other for each in school.classes_of(contract) for other in classes[each.key]),
            ]
            for contract in school.tasks
        ]
        self._links: dict[int, list[tuple[int, ...]]] = defaultdict(list)
        linked = (tuple(sorted(row.tasks())) for row in model.rows if row.setting.required)
        for tasks in dict.fromkeys(linked):
            for task in tasks:
                self._links[task].append(tasks)

    def around(self, seeds: Iterable[int], size: int, draw: Random | None = None) -> set[int]:
        """The seeds' classes, then the nearest others until it has so many tasks."""
        region = {task for seed in seeds for task in self._classmates[seed]}
        for task in self._outwards(sorted(region), draw):
            if len(region) >= size:
                break
            if task not in region:
                region.update(self._classmates[task])
        return region

    def reach(self, seeds: Iterable[int]) -> set[int]:
        """Every task that a chain of required rows ties to the seeds. No other needs to move."""
        return self.around(seeds, len(self._classmates))

    def _outwards(self, tasks: list[int], draw: Random | None) -> Iterator[int]:
        seen, queue = set(tasks), deque(tasks)
        followed: set[int] = set()
        while queue:
            if draw:
                queue.rotate(draw.randrange(len(queue)))
            yield (task := queue.popleft())
            links = [link for link in self._links[task] if id(link) not in followed]
            followed.update(map(id, links))
            for other in (*self._classmates[task], *(each for link in links for each in link)):
                if other not in seen:
                    seen.add(other)
                    queue.append(other)
