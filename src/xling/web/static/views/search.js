/** Searching, and one change to all the hits. */

import { counted, html, setChildren, table, tableRow, vernacular } from "../dom.js";
import { change, request } from "../server.js";
import { notify } from "../status.js";
import { enterView, treebank } from "../treebank.js";
import { taskButton } from "../widgets/buttons.js";
import { selectField, showForm, taskForm, textField } from "../widgets/dialogs.js";
import { showFrame } from "./frame.js";
import { inContext } from "./hits.js";

/** @import {Hit, Hits, View} from "../types.js" */

const PAGE = 100;
/** @type {Record<string, string>} */
const CELLS = {
  deprel: "Relation",
  upos: "Tag",
  gloss: "Gloss",
  lemma: "Lemma",
  feats: "Features",
  form: "Form",
};

/** @type {Record<string, string> | undefined} The last search, kept while the user looks at a hit. */
let query;
let limit = PAGE;
const results = html("div", {});

/** @returns {[string, string][]} */
function tagChoices(none = "Any") {
  return [
    ["", none],
    ...Object.keys(treebank.tags).map((tag) => /** @type {[string, string]} */ ([tag, tag])),
  ];
}

/** A ticked box, which the user clears to leave the hit out of a change. @param {Hit} hit */
function tickBox({ index, word, forms }) {
  const label = `Change ${forms[word - 1]}, word ${word} of sentence ${index + 1}`;
  return html("input", { type: "checkbox", checked: true, "aria-label": label });
}

/** @param {Hit[]} hits @param {string} [changed] The cell that a change would replace. */
function hitTable(hits, changed) {
  /** @type {("lemma" | "feats")[]} */
  const further = changed === "lemma" || changed === "feats" ? [changed] : [];
  const rows = hits.map((hit) => {
    const head = html(
      "span",
      {},
      vernacular(hit.forms[hit.head - 1] ?? ""),
      " ",
      html("small", {}, hit.head ? hit.head_upos : ""),
    );
    const tag = html(
      "span",
      {},
      hit.upos,
      " ",
      hit.xpos !== "_" && html("small", {}, html("bdi", {}, hit.xpos)),
    );
    return tableRow(
      ...(changed ? [tickBox(hit)] : []),
      inContext(hit),
      ...further.map((cell) => html("bdi", {}, hit[cell]?.replaceAll("|", " | "))),
      html("bdi", {}, hit.gloss),
      tag,
      hit.deprel,
      head,
      hit.checked ? "Checked" : "Draft",
    );
  });
  const headings = [...further.map((cell) => CELLS[cell]), "Gloss", "Tag", "Relation", "Head"];
  return table([...(changed ? ["Change"] : []), "In its sentence", ...headings, "State"], rows);
}

/** @param {object} query @param {object} cells @returns {Promise<Hits>} */
function preview(query, cells) {
  return request("preview", { parameters: { query, ...cells } });
}

/** @param {Record<string, string>} values */
async function previewChange({ cell, value }) {
  const cells = { [cell]: cell === "upos" ? value.trim().toUpperCase() : value.trim() };
  const asked = query;
  const { total, hits } = await preview({ ...asked }, cells);
  if (!total) return notify("That would change nothing.");
  const inChecked =
    asked?.checked === "false" ? 0 : (await preview({ ...asked, checked: "true" }, cells)).total;
  const warning = `This includes ${counted(inChecked, "word")} in checked sentences. To spare those, search with Sentences: Not checked.`;
  const summary = `In ${counted(total, "word")}, “${cells[cell]}” replaces all that is under ${CELLS[cell]}. Untick a word to leave it out. One Undo takes it all back.`;
  const shown =
    hits.length < total
      ? ` These are the first ${hits.length}, as they are now.`
      : " This is how they are now.";
  const list = html(
    "div",
    { class: "preview", tabindex: 0, role: "group", "aria-label": "Words that change" },
    hitTable(hits, cell),
  );
  for (const button of list.querySelectorAll("button")) button.disabled = true;
  showForm(
    "Preview",
    `Change ${counted(total, "word")}`,
    [html("p", {}, summary + shown), inChecked > 0 && html("p", {}, html("b", {}, warning)), list],
    async () => {
      const boxes = list.querySelectorAll("input");
      const without = hits
        .filter((_, row) => !boxes[row].checked)
        .map((hit) => [hit.index, hit.word]);
      const { outcome } = await change("change_all", { query: asked, without, ...cells });
      await search();
      notify(`Saved: ${outcome.description}`);
    },
  );
  list.addEventListener("change", () => {
    const ticked = total - list.querySelectorAll("input:not(:checked)").length;
    const submit = list.closest("form")?.querySelector("button.primary");
    if (submit) submit.textContent = `Change ${counted(ticked, "word")}`;
  });
}

function changeForm() {
  return taskForm(
    previewChange,
    { class: "row fields push", "aria-label": "Change all hits" },
    selectField("In all hits, change", "cell", Object.entries(CELLS)),
    textField("New value", "value", { required: true }),
    html("button", {}, "Preview"),
  );
}

function showMore() {
  limit += PAGE;
  return search();
}

async function search() {
  if (!query) return;
  /** @type {Hits} */
  const { total, hits } = await request("search", { query, limit });
  setChildren(
    results,
    html(
      "div",
      { class: "row" },
      html("h3", { role: "status" }, counted(total, "hit")),
      total > 0 && changeForm(),
    ),
    total > 0 && hitTable(hits),
    hits.length < total && taskButton(showMore, {}, "Show more"),
  );
}

/** @param {Record<string, string>} values */
function startSearch(values) {
  query = Object.fromEntries(Object.entries(values).filter(([, value]) => value.trim()));
  limit = PAGE;
  return search();
}

async function show() {
  await search();
  enterView(searchView, "Search");
  const form = taskForm(
    startSearch,
    { class: "row fields", role: "search" },
    textField("Form", "form", { value: query?.form }),
    textField("Gloss", "gloss", { value: query?.gloss }),
    selectField("Tag", "upos", tagChoices(), query?.upos),
    textField("Tag in your file", "xpos", { value: query?.xpos }),
    textField("Relation", "deprel", { value: query?.deprel, list: "relations" }),
    selectField("Head’s tag", "head_upos", tagChoices(), query?.head_upos),
    selectField(
      "Sentences",
      "checked",
      [
        ["", "All"],
        ["true", "Checked"],
        ["false", "Not checked"],
      ],
      query?.checked,
    ),
    html("button", { class: "primary" }, "Find"),
    html(
      "datalist",
      { id: "relations" },
      ...Object.keys(treebank.relations).map((value) => html("option", { value })),
    ),
  );
  showFrame(
    "Search",
    "Fill in one field or several. A gloss is found by any of its parts, and a star stands for any letters, as in sela*.",
    form,
    results,
  );
  form.querySelector("input")?.focus();
}

/** @type {View} */
export const searchView = { show, refresh: search };
