/** The options of the pickers for heads, relations and tags. */

import { isolated } from "../dom.js";
import { explainRelation, treebank } from "../treebank.js";

/** @import {Choice, Sentence, Word} from "../types.js" */
/** @import {Option} from "./picker.js" */

/**
 * The parser's next best choices, then the present one, then all the others.
 * @param {Option[]} options
 * @param {Choice<string | number>[]} ranked
 * @param {string} [current]
 * @returns {Option[]}
 */
function likeliestFirst(options, ranked, current) {
  const probabilities = new Map(
    ranked.map(({ value, probability }) => [String(value), probability]),
  );
  /** @param {Option} option */
  const weight = ({ value }) => (value === current ? -1 : (probabilities.get(value) ?? -2));
  return options
    .map((option) => ({
      ...option,
      probability: probabilities.get(option.value),
      isCurrent: option.value === current,
    }))
    .sort((a, b) => weight(b) - weight(a));
}

/** @param {Word} word @returns {Option} */
export function wordOption({ id, form, gloss, upos }) {
  return {
    value: String(id),
    label: `${id} ${isolated(form)}`,
    detail: `${gloss} ${upos}`.trim(),
  };
}

/** @param {Sentence} sentence @param {Word} word @param {Choice<number>[]} ranked */
export function headOptions({ words }, word, ranked) {
  const root = { value: "0", label: "0 root", detail: treebank.relations.root };
  const others = words.filter(({ id }) => id !== word.id).map(wordOption);
  return likeliestFirst([root, ...others], ranked, String(word.head));
}

/** @param {string[]} relations @param {Choice<string>[]} ranked @param {string} current */
export function relationOptions(relations, ranked, current) {
  const options = relations.map((value) => ({
    value,
    label: value,
    detail: explainRelation(value),
  }));
  return likeliestFirst(options, ranked, current);
}

/** A subtype that is not in use yet. @param {string} typed @returns {Option | undefined} */
export function newSubtype(typed) {
  const isSubtype = /^[a-z]+:[a-z]+$/.test(typed) && explainRelation(typed);
  return isSubtype
    ? { value: typed, label: typed, detail: "A new subtype of your own" }
    : undefined;
}

/** @param {Choice<string>[]} ranked @param {string} [current] */
export function tagOptions(ranked, current) {
  const options = Object.entries(treebank.tags).map(([value, detail]) => ({
    value,
    label: value,
    detail,
  }));
  return likeliestFirst(options, ranked, current);
}
