/** What xling cannot tell about a file: which field is which, what its tags mean, its encoding. */

import { html, table, tableRow, vernacular } from "../dom.js";
import { select, taskForm, tickField } from "../widgets/dialogs.js";
import { showFrame } from "./frame.js";

/** @typedef {{value: string, label: string, preview: string[]}} Candidate */
/** @typedef {{tag: string, words: number, examples: string[], universal: string | null}} TagUse */

/**
 * @typedef {object} Question
 * @property {"fields" | "encoding" | "tag_map"} option
 * @property {string} title
 * @property {string} cause
 * @property {string} [role] What the chosen field holds.
 * @property {Candidate[]} [candidates]
 * @property {TagUse[]} [tags]
 * @property {Record<string, string>} [universal] The universal tags, explained.
 */

/** @param {Candidate[]} candidates */
function candidateTable(candidates) {
  const rows = candidates.map(({ value, label, preview }, index) =>
    tableRow(
      tickField(
        { type: "radio", name: "answer", value, checked: index === 0 },
        html("bdi", {}, label),
      ),
      html("div", {}, ...preview.map((line) => html("p", {}, vernacular(line)))),
    ),
  );
  return table(["Choice", "Preview"], rows);
}

/** @param {TagUse[]} uses @param {Record<string, string>} universal */
function tagTable(uses, universal) {
  /** @type {[string, string][]} */
  const options = Object.entries(universal).map(([tag, meaning]) => [tag, `${tag} – ${meaning}`]);
  const rows = uses.map(({ tag, words, examples, universal }) =>
    tableRow(
      html("bdi", {}, tag),
      words.toLocaleString("en"),
      vernacular(examples.join(", ")),
      select(options, universal ?? "X", {
        name: `tag ${tag}`,
        "aria-label": `Universal tag for ${tag}`,
      }),
    ),
  );
  return table(["Your tag", "Words", "Examples", "Universal tag"], rows);
}

/** @param {Question} question @param {(choice: object) => unknown} open */
export function showQuestion(
  { option, title, cause, role = "", candidates = [], tags = [], universal = {} },
  open,
) {
  /** @param {Record<string, string>} values */
  function answer(values) {
    if (option === "encoding") return open({ encoding: values.answer });
    if (option === "fields") return open({ fields: { [role]: values.answer } });
    return open({
      tag_map: Object.fromEntries(tags.map(({ tag }) => [tag, values[`tag ${tag}`]])),
    });
  }
  const choices = option === "tag_map" ? tagTable(tags, universal) : candidateTable(candidates);
  const go = html(
    "div",
    { class: "row go" },
    html("button", { class: "primary" }, "Continue"),
    html("span", { class: "faint" }, "xling remembers your answer."),
  );
  showFrame(title, cause, taskForm(answer, {}, choices, go)).classList.add("narrow");
}
