from itertools import combinations

from hypothesis import given
from hypothesis import strategies as st
from support import trees

from xling.viewer.layout import arc_heights, lay_out


@given(st.integers(1, 12).flatmap(trees))
def test_of_two_overlapping_arcs_the_longer_lies_higher(heads):
    heights = arc_heights(heads)
    spans = {word: sorted((word, head)) for word, head in enumerate(heads, 1) if head}
    for (one, (a, b)), (other, (c, d)) in combinations(spans.items(), 2):
        if max(a, c) < min(b, d):
            assert heights[one - 1] != heights[other - 1]
            if b - a != d - c:
                assert (heights[one - 1] > heights[other - 1]) == (b - a > d - c)
    assert all(heights[heads.index(0)] > heights[word - 1] for word in spans)


def test_an_arc_runs_between_the_middles_of_its_words():
    assert lay_out([2, 0, -1]) == [
        ("3/1/span 1/span 2", "2/2/3/4", "backward"),
        ("3/3/span 1/span 2", "1/3/3/5", "root"),
        ("3/5/span 1/span 2", None, "forward"),
    ]
