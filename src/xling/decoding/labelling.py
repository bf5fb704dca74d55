"""The best labels for a whole tree, where a word's label limits those of its dependents."""

from typing import NamedTuple

import numpy as np

from xling.archive import Array
from xling.jit import deferred_kernel, helper

# What a broken rule costs. It is finite, so that any tree gets labels.
BREACH = 1e3


class LabelRules(NamedTuple):
    """A word's tag and label put it in a class, which forbids some labels to its dependents."""

    classes: Array  # [tag, label]
    forbidden: Array  # [class, label]
    slots: Array  # [label]: 1 or 2 for the two groups that a head takes once each, otherwise 0


@helper
def _best_label(totals: Array, forbidden: Array, slots: Array, slot: int) -> tuple[int, float]:
    """A word's best label and its score, if the word is allowed to fill `slot` and no other."""
    best, best_score = 0, -np.inf
    for label in range(len(totals)):
        score = totals[label]
        if score <= best_score:
            continue
        if forbidden[label]:
            score -= BREACH
        if slots[label] != 0 and slots[label] != slot:
            score -= BREACH
        if score > best_score:
            best, best_score = label, score
    return best, best_score


@helper
def _label_dependents(
    totals: Array, dependents: Array, forbidden: Array, slots: Array, labels: Array
) -> float:
    """Give one head's dependents their best labels, and return the score of their subtrees."""
    total = first_gain = second_gain = gain = 0.0
    best_first = best_second = first = second = -1
    for word in dependents:
        labels[word], plain = _best_label(totals[word], forbidden, slots, 0)
        as_first = _best_label(totals[word], forbidden, slots, 1)[1] - plain
        as_second = _best_label(totals[word], forbidden, slots, 2)[1] - plain
        total += plain
        if as_first + second_gain > gain:
            gain, first, second = as_first + second_gain, word, best_second
        if as_second + first_gain > gain:
            gain, first, second = as_second + first_gain, best_first, word
        if as_first > first_gain:
            first_gain, best_first = as_first, word
        if as_second > second_gain:
            second_gain, best_second = as_second, word
    if first >= 0:
        labels[first] = _best_label(totals[first], forbidden, slots, 1)[0]
    if second >= 0:
        labels[second] = _best_label(totals[second], forbidden, slots, 2)[0]
    return total + gain


@helper
def _obeys(tags: Array, heads: Array, labels: Array, rules: LabelRules, filled: Array) -> bool:
    for word in range(len(heads)):
        filled[word] = 0
    for word in range(len(heads)):
        head, label = heads[word] - 1, labels[word]
        if head >= 0:
            if rules.forbidden[rules.classes[tags[head], labels[head]], label]:
                return False
            if filled[head] & rules.slots[label]:
                return False
            filled[head] |= rules.slots[label]
    return True


@deferred_kernel(1_000_000)
def _label_trees(scores: Array, tags: Array, heads: Array, rules: LabelRules, best: Array) -> None:
    length, count = scores.shape[1:]
    inside, filled = np.empty(len(rules.forbidden)), np.empty(length, np.int64)
    for sentence in range(len(scores)):
        tree, labels, own_tags = heads[sentence], best[sentence], tags[sentence]
        if _obeys(own_tags, tree, labels, rules, filled):
            continue
        # The dependents of node `n` are `by_head[starts[n]:starts[n + 1]]`.
        starts = np.zeros(length + 2, np.int64)
        for head in tree:
            starts[head + 1] += 1
        for node in range(length + 1):
            starts[node + 1] += starts[node]
        by_head, ends = np.empty(length, np.int64), starts.copy()
        for word in range(length):
            by_head[ends[tree[word]]] = word
            ends[tree[word]] += 1
        top_down = [by_head[index] for index in range(starts[1])]
        visited = 0
        while visited < len(top_down):
            word = top_down[visited]
            for index in range(starts[word + 1], starts[word + 2]):
                top_down.append(by_head[index])
            visited += 1

        totals = scores[sentence].astype(np.float64)
        for word in top_down[::-1]:
            below = by_head[starts[word + 1] : starts[word + 2]]
            if len(below) == 0:
                continue
            for kind in range(len(inside)):
                forbidden = rules.forbidden[kind]
                inside[kind] = _label_dependents(totals, below, forbidden, rules.slots, labels)
            for label in range(count):
                totals[word, label] += inside[rules.classes[own_tags[word], label]]
        for word in top_down:
            if tree[word] == 0:
                labels[word] = totals[word].argmax()
            below = by_head[starts[word + 1] : starts[word + 2]]
            forbidden = rules.forbidden[rules.classes[own_tags[word], labels[word]]]
            _label_dependents(totals, below, forbidden, rules.slots, labels)


def best_labels(scores: Array, tags: Array, heads: Array, rules: LabelRules) -> Array:
    """The labels `[sentence, word]` with the best sum of `scores[sentence, word, label]`.

    Each broken rule costs `BREACH`. A word on a cycle just takes its own best label.
    """
    if scores.shape != (*heads.shape, len(rules.slots)) or tags.shape != heads.shape:
        raise ValueError("the scores, the trees and the rules do not fit each other")
    labels = scores.argmax(-1)
    tags, heads = (np.ascontiguousarray(column, np.int64) for column in (tags, heads))
    _label_trees(np.ascontiguousarray(scores, np.float32), tags, heads, rules, labels)
    return labels
