"""Giving one contract's setting to the others of its subject or grade."""

from typing import NamedTuple

from solver.rules.catalog import Settings
from solver.school import Contract as PlainContract
from solver.school import Ref, School
from timetabling.entry.panel.obstacles import distribution_misfit
from timetabling.entry.panel.words import title_of
from timetabling.entry.rules.exceptions import NO_EXCEPTION, exceptions_of, set_exception
from timetabling.schools.models import Contract, ContractResource


class Scope(NamedTuple):
    subject: str | None = None
    grade: str | None = None

    def others(self, school: School, source: str) -> list[PlainContract]:
        return [
            contract
            for contract in school.contracts
            if contract.key != source
            and self.subject in (None, contract.subject)
            and (not self.grade or any(c.grade == self.grade for c in school.classes_of(contract)))
        ]


class Spread(NamedTuple):
    fitted: int
    skipped: list[tuple[str, str]]  # title and reason


def own_daily_limit(settings: Settings, key: str) -> int | None:
    """The school's default gives way to a contract's blocks, so only an exception counts."""
    setting = settings.of("daily_limit", Ref("contract", key))
    limit = setting.limit if setting.own_limit and setting.applies else None
    return limit if isinstance(limit, int) else None


def spread(school: School, source: Contract, setting: str, scope: Scope) -> Spread:
    """`setting` is "distribution", "resources", "tags" or a kind of rule. Use inside `editing`."""
    settings, fitting, skipped = Settings(school), [], []
    for other in scope.others(school, source.key):
        misfit = None
        if setting == "distribution":
            limit = own_daily_limit(settings, other.key)
            misfit = distribution_misfit(school, other, source.blocks, limit)
        elif setting == "daily_limit" and (limit := own_daily_limit(settings, source.key)):
            misfit = distribution_misfit(school, other, other.blocks, limit)
        if misfit:
            skipped.append((title_of(school, other), misfit))
        else:
            fitting.append(other.key)

    targets = source.term.contracts.filter(key__in=fitting)
    if setting == "distribution":
        targets.update(blocks=source.blocks, blocks_required=source.blocks_required)
    elif setting == "tags":
        tagged = list(targets)
        for each in tagged:
            each.tags = list(dict.fromkeys((*each.tags, *source.tags)))
        Contract.objects.bulk_update(tagged, ["tags"])
    elif setting == "resources":
        _copy_resources(source, list(targets))
    else:
        own = exceptions_of(source.term, source).get(setting, {})
        set_exception(source.term, setting, targets, **{**NO_EXCEPTION, **own})
    return Spread(len(fitting), skipped)


def _copy_resources(source: Contract, targets: list[Contract]) -> None:
    wanted = list(source.resource_links.all())
    ContractResource.objects.filter(contract__in=targets).delete()
    ContractResource.objects.bulk_create(
        ContractResource(contract=target, resource_id=link.resource_id, amount=link.amount)
        for target in targets
        for link in wanted
    )
