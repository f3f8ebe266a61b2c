"""The words for each cause. A key may end in the kind or the rule that has words of its own."""

from collections.abc import Mapping

from timetabling.wording import N_

CAUSES: Mapping[str, str] = {
    "load teacher": N_("%(who)s has %(lessons)s and %(periods)s in which to teach."),
    "load class": N_("Class %(who)s has %(lessons)s and %(periods)s available."),
    "load resource": N_("%(who)s is needed for %(lessons)s and has %(periods)s open."),
    "load several": N_(
        "%(who)s is needed for %(lessons)s and has room for %(have)d: %(limit)d at a time in "
        "%(open)s."
    ),
    "load": N_("%(lessons)s must share %(open)s, with room for only %(have)d: %(contracts)s."),
    "part_load contract": N_(
        "%(lessons)s compete for the same periods, with room for only %(have)d: %(contracts)s."
    ),
    "part_load": N_(
        "%(who)s has %(lessons)s that compete for the same periods, with room for only %(have)d: "
        "%(contracts)s."
    ),
    "part_load class": N_(
        "Class %(who)s has %(lessons)s that compete for the same periods, with room for only "
        "%(have)d: %(contracts)s."
    ),
    "periods": N_("%(who)s has %(lessons)s and %(periods)s available."),
    "daily_limit": N_(
        "%(who)s has %(lessons)s, at most %(limit)d a day, and %(only_days)s available "
        "(%(days)s). That leaves room for %(have)d."
    ),
    "shared_days": N_(
        "%(who)s have %(lessons)s between them, at most %(limit)d a day, and %(only_days)s "
        "available (%(days)s). That leaves room for %(have)d."
    ),
    "blocks_daily": N_(
        "%(need)d blocks of %(who)s, at most %(limit)d a day, have %(only_days)s available "
        "(%(days)s). That leaves room for %(have)d."
    ),
    "minimum": N_(
        "For %(who)s, the rule “%(rule)s” asks for %(lessons)s, and there can be only %(have)d."
    ),
    "minimum_days": N_(
        "%(who)s must have lessons on %(need_days)s, and can have them on %(only_days)s."
    ),
    "tied_clash": N_("%(contracts)s must be at the same time, but share %(who)s."),
    "tied_apart": N_("%(who)s must be at the same time, and have %(periods)s in common."),
    "clique": N_(
        "%(lessons)s that share %(who)s must all be at different times, and there is room for "
        "only %(have)d: %(contracts)s."
    ),
    "amount": N_("%(who)s has a quantity of %(have)d, and a lesson needs %(need)d: %(contracts)s."),
    "units": N_(
        "The lessons that use %(who)s need %(need)d units over the week, and there are only "
        "%(have)d: %(limit)d in each of %(open)s."
    ),
    "blocks_total": N_("%(who)s has blocks of %(blocks)s, which add up to %(need)d, not %(have)d."),
    "block_over_limit": N_(
        "%(who)s asks for a block of %(need)d lessons, and may have only %(have)d a day."
    ),
    "block_length": N_(
        "%(who)s asks for a block of %(need)d lessons, and no day has %(need)d available periods "
        "in a row. The most is %(have)d."
    ),
    "block_days": N_(
        "%(who)s asks for blocks of %(blocks)s, one a day. That takes %(need)d days with "
        "%(length)s in a row, and it has %(only_days)s like that (%(days)s)."
    ),
    "block_count": N_(
        "%(who)s asks for blocks of %(blocks)s on %(need)d different days, and has %(only_days)s "
        "available (%(days)s)."
    ),
    "blocks_fixed": N_(
        "%(who)s asks for blocks of %(blocks)s, which do not fit around its fixed lessons on "
        "%(slots)s."
    ),
    "blocks_crowded": N_(
        "%(who)s needs %(limit)d periods in a row %(need)d times a week, and the available "
        "periods allow only %(have)d."
    ),
    "fixed": N_("Fixed lessons of %(who)s break the rule “%(rule)s” on %(slots)s: %(contracts)s."),
    "fixed unavailable": N_(
        "%(who)s is unavailable on %(slots)s, but has a lesson fixed then: %(contracts)s."
    ),
    "fixed teacher_clash": N_(
        "%(who)s has lessons fixed at the same time on %(slots)s: %(contracts)s."
    ),
    "fixed class_clash": N_(
        "Class %(who)s has lessons fixed at the same time on %(slots)s: %(contracts)s."
    ),
    "fixed resource_clash": N_(
        "%(who)s is overbooked by fixed lessons on %(slots)s: %(contracts)s."
    ),
    "fixed unplaced": N_("%(who)s has more fixed lessons (%(need)d) than lessons (%(have)d)."),
    "fixed daily_limit": N_(
        "%(who)s has %(lessons)s fixed on %(days)s, and may have only %(have)d a day."
    ),
    "fixed extra_days": N_(
        "%(who)s has lessons fixed on %(days)s, and may work on %(only_days)s a week."
    ),
    "limit": N_("%(who)s has %(lessons)s, and the rule “%(rule)s” leaves room for only %(have)d."),
    "limit extra_days": N_(
        "%(who)s has %(lessons)s to give in %(limit_days)s, with room for only %(have)d."
    ),
    "limit daily_limit": N_(
        "%(who)s has %(lessons)s, and at %(limit)d a day there is room for only %(have)d."
    ),
    "limit undesired": N_(
        "%(who)s has %(lessons)s and %(periods)s available outside the undesired ones."
    ),
    "part_limit": N_(
        "For %(who)s, the rule “%(rule)s” leaves room for only %(have)d of %(lessons)s in "
        "%(contracts)s."
    ),
    "part_limit extra_days": N_(
        "%(who)s has %(limit_days)s for %(contracts)s, with room for only %(have)d of its "
        "%(lessons)s."
    ),
    "slot_class_teacher": N_(
        "On %(slots)s, %(need)d classes must have a lesson, and they have %(teachers)s available."
    ),
    "slot_teacher_class": N_(
        "On %(slots)s, %(need)d teachers with no period to spare must teach, and they have "
        "%(classes)s available."
    ),
    "slot_class_resource": N_(
        "On %(slots)s, %(need)d classes can only have lessons that take a resource, and there is "
        "room for only %(have)d."
    ),
    "slot_teacher_resource": N_(
        "On %(slots)s, %(need)d teachers can only give lessons that take a resource, and there is "
        "room for only %(have)d."
    ),
    "slots_class_teacher": N_(
        "Classes %(who)s have %(lessons)s between them, and their teachers can give only %(have)d."
    ),
    "slots_teacher_class": N_(
        "%(who)s have %(lessons)s between them, and their classes can attend only %(have)d."
    ),
    "slots_class_resource": N_(
        "Classes %(who)s have %(lessons)s that take a resource, with room for only %(have)d."
    ),
    "slots_teacher_resource": N_(
        "%(who)s have %(lessons)s that take a resource, with room for only %(have)d."
    ),
    "core": N_("The rules below leave no way to place %(lessons)s: %(contracts)s."),
    "unexplained": N_(
        "The required rules cannot all be kept. The time ran out before the cause was narrowed "
        "down."
    ),
}

CONDITIONS: Mapping[str, str] = {
    "": N_("The rule “%(rule)s” is required for %(who)s."),
    "limited": N_("The rule “%(rule)s” is required for %(who)s, with a limit of %(limit)d."),
    "stated": N_("Rule: %(statement)s."),
    "rider": N_("Rule: %(statement)s. It is a preference, but “%(rule)s” is required."),
    "unavailable": N_("The availability of %(who)s rules out %(slots)s."),
    "undesired": N_("The undesired periods of %(who)s may not be used, which rules out %(slots)s."),
    "fixed": N_("Fixed lessons take %(slots)s: %(who)s."),
    "daily_limit": N_("The daily limit is %(limit)d for %(who)s."),
    "required_blocks": N_("Blocks are required for %(who)s."),
    "teacher_clash": N_("There can be only one lesson at a time for %(who)s."),
    "class_clash": N_("There can be only one lesson at a time for %(who)s."),
    "resource_clash": N_("Lessons must share %(who)s."),
}
