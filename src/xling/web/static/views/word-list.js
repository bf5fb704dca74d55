/** Word types by frequency, so that a tag is set once for all its occurrences. */

import { classes, html, isolated, table, tableRow, vernacular } from "../dom.js";
import { sentenceView } from "../sentence/view.js";
import { change, request } from "../server.js";
import { notify } from "../status.js";
import { enterView, treebank } from "../treebank.js";
import { actionAmong, commandButton, taskButton } from "../widgets/buttons.js";
import { tagOptions } from "../widgets/choices.js";
import { taskForm } from "../widgets/dialogs.js";
import { pick } from "../widgets/picker.js";
import { showFrame } from "./frame.js";
import { inContext } from "./hits.js";

/** @import {Choice, Command, Hit, View} from "../types.js" */

/**
 * @typedef {object} WordType
 * @property {string} form
 * @property {number} count
 * @property {string} gloss
 * @property {string} upos
 * @property {number} predicted How many occurrences have a guessed tag.
 * @property {Choice<string>[]} tags
 * @property {Hit[]} examples
 */

const PAGE = 50;
const INTRODUCTION =
  "A tag that you set here goes to the word in every sentence that is not checked. ";
const FOR_UNTAGGED =
  "Your text has no tags, or few, so begin here: setting those of the commonest words is the quickest way to better drafts. ";

/** @type {WordType[]} */
let types = [];
let hasRarer = false;
/** The ranks of the page's first type and of the selected one, from 0. */
let start = 0;
let selected = 0;
/** Only types with these in their form or gloss are listed. */
let letters = "";

function tagButton() {
  return /** @type {HTMLElement | undefined} */ (
    document.querySelectorAll("tbody .tag")[selected - start]
  );
}

/** @param {number} rank */
async function select(rank) {
  selected = Math.max(0, hasRarer ? rank : Math.min(rank, start + types.length - 1));
  if (selected < start || selected >= start + PAGE) await load();
  else tagButton()?.focus();
}

/** @param {number} rank */
function pickTag(rank) {
  selected = rank;
  const type = types[rank - start];
  const { form, gloss, upos, tags } = type;
  const others = tagOptions(tags).filter(({ value }) => value !== upos);
  const present = tagOptions(tags, upos).filter(({ value }) => value === upos);
  pick({
    title: `Tag of every ${isolated(form)}`,
    options: [...present, ...others],
    anchor: tagButton() ?? null,
    isLatin: true,
    choose: async (tag) => {
      const { outcome } = await change("tag_type", { form, gloss, upos: tag });
      // Counting the words of a long text again would hold the user up.
      Object.assign(type, { upos: tag, predicted: 0 });
      tagButton()
        ?.closest("tr")
        ?.replaceWith(row(type, rank - start));
      await select(rank + 1);
      notify(`Saved: ${outcome.description}`);
    },
  });
}

/** @param {WordType} type @param {number} index */
function row({ form, count, gloss, upos, predicted, examples }, index) {
  const isGuess = 2 * predicted > count;
  const attributes = {
    class: classes({ tag: true, predicted: isGuess }),
    "aria-label": `${upos}${isGuess ? ", predicted" : ""}: tag of ${form}`,
    onfocus: () => (selected = start + index),
  };
  return tableRow(
    vernacular(form),
    count.toLocaleString("en"),
    html("bdi", {}, gloss),
    taskButton(() => pickTag(start + index), attributes, isGuess ? `${upos}?` : upos),
    html("div", {}, ...examples.slice(0, 2).map((hit) => inContext(hit, 4))),
  );
}

/** @param {Record<string, string>} values */
function find(values) {
  letters = values.letters.trim();
  selected = 0;
  return load();
}

function goToFindBox() {
  const box = /** @type {HTMLInputElement} */ (document.querySelector("[name=letters]"));
  box.focus();
  box.select();
}

/** @satisfies {Record<string, Command>} */
export const wordListCommands = {
  up: { label: "Previous word", keys: ["ArrowUp"], run: () => select(selected - 1) },
  down: { label: "Next word", keys: ["ArrowDown"], run: () => select(selected + 1) },
  tag: {
    label: "Set its tag",
    keys: ["t", "Enter"],
    enabled: () => types.length > 0,
    run: () => pickTag(selected),
  },
  find: { label: "Find a word", keys: ["g"], run: goToFindBox },
  commoner: {
    label: "Commoner words",
    keys: ["PageUp"],
    enabled: () => start > 0,
    run: () => select(start - PAGE),
  },
  rarer: {
    label: "Rarer words",
    keys: ["PageDown"],
    enabled: () => hasRarer,
    run: () => select(start + PAGE),
  },
};

async function load() {
  start = selected - (selected % PAGE);
  const asked = new URLSearchParams({ start: `${start}`, limit: `${PAGE + 1}`, letters });
  const answer = await request(`word-types?${asked}`);
  types = answer.types.slice(0, PAGE);
  hasRarer = answer.types.length > PAGE;
  selected = Math.max(0, Math.min(selected, start + types.length - 1));
  const scrolled = document.querySelector(".frame.words")?.scrollTop ?? 0;
  enterView(wordListView, "Word list");
  const frame = showFrame(
    "Word list",
    `${treebank.has_tags ? "" : FOR_UNTAGGED}${INTRODUCTION}A question mark shows a guess. Click a tag, or use ↑ ↓ and Enter.`,
    html(
      "div",
      { class: "row" },
      commandButton({ label: "Go to the sentences", keys: ["Escape"], run: sentenceView.show }),
      taskForm(
        find,
        { class: "row", role: "search" },
        html("input", {
          type: "text",
          name: "letters",
          value: letters,
          dir: "auto",
          spellcheck: "false",
          placeholder: "Part of a word or gloss",
          "aria-label": "Part of a word or gloss",
        }),
        html("button", {}, "Find"),
      ),
      letters && taskButton(() => find({ letters: "" }), {}, "Show all"),
      html(
        "span",
        { class: "faint push" },
        types.length ? `Words ${start + 1} to ${start + types.length}` : "No word is found",
      ),
      commandButton(wordListCommands.commoner, { showKey: false }),
      commandButton(wordListCommands.rarer, { showKey: false }),
    ),
    table(["Word", "Count", "Gloss", "Tag", "Examples"], types.map(row)),
  );
  frame.classList.add("words");
  frame.scrollTop = scrolled;
  tagButton()?.focus();
}

/** @type {View} */
export const wordListView = {
  show: load,
  refresh: load,
  action: (key) => actionAmong(Object.values(wordListCommands), key),
};
