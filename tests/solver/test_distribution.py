from itertools import combinations_with_replacement

import pytest

from solver.distribution import Distribution, notation, parse, patterns, refit


@pytest.mark.parametrize(
    ("text", "meaning", "printed"),
    [
        ("4", ((4,), True, None), "4"),
        ("2+1", ((2, 1), True, None), "2+1"),
        ("(2+1)", ((2, 1), True, None), "2+1"),
        ("(4)", ((4,), False, None), "(4)"),
        ("(2 1)", ((2, 1), False, None), "(2 1)"),
        ("^2", ((), False, 2), "^2"),
        ("(2 1)^2", ((2, 1), False, 2), "(2 1)^2"),
        (" ( 1 +  2 ) ^ 2 ", ((2, 1), True, 2), "2+1^2"),
        ("", ((), False, None), ""),
    ],
)
def test_the_notation_is_read_and_written(text, meaning, printed):
    assert parse(text) == Distribution(*meaning)
    assert notation(parse(text)) == printed
    assert parse(printed) == parse(text)


@pytest.mark.parametrize(
    "text", ["2 1", "2+", "(2+1", "(2+1 1)", "()", "0", "2+0", "^0", "^", "-1", "²", "9" * 5000]
)
def test_anything_else_is_refused(text):
    with pytest.raises(ValueError, match="not a distribution"):
        parse(text)


@pytest.mark.parametrize("lessons", range(1, 12))
def test_the_patterns_are_all_the_ways_to_fill_the_days(lessons):
    ways = (
        blocks
        for days in range(1, 4)
        for blocks in combinations_with_replacement((3, 2, 1), days)
        if sum(blocks) == lessons
    )
    assert list(patterns(lessons, days=3, longest=3)) == sorted(ways)


@pytest.mark.parametrize(
    ("blocks", "lessons", "refitted"),
    [
        ((2, 1), 4, (2, 2)),
        ((2, 2), 5, (2, 2, 1)),
        ((3,), 2, (2,)),
        ((2, 1, 1), 4, (2, 1, 1)),
        ((1, 1), 6, ()),
        ((2,), 0, ()),
        ((), 3, ()),
    ],
)
def test_blocks_keep_their_length_for_another_number_of_lessons(blocks, lessons, refitted):
    assert refit(blocks, lessons, days=5) == refitted
