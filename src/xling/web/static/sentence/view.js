/** The sentence view: the tree, what stands around it, and the inspector. */

import { byId, html, setChildren, vernacular } from "../dom.js";
import { enterView, treebank } from "../treebank.js";
import { commandButton, taskButton } from "../widgets/buttons.js";
import { taskForm } from "../widgets/dialogs.js";
import { moving, sentenceAction } from "./commands.js";
import { drawInspector, sentenceButtons } from "./inspector.js";
import { drawOverview } from "./overview.js";
import { stopPlaying } from "./recording.js";
import { goTo, reload, setSelection, state, updates } from "./state.js";
import { drawTree, markSelection } from "./tree.js";

/** @import {Command, Neighbour, View} from "../types.js" */

export const STATUSES = {
  draft: "Draft",
  given: "Tree from the file",
  skipped: "Skipped",
  checked: "Checked",
};

/** Under this name the tab keeps its sentence. The token makes it new at each start. */
const PLACE = `sentence${location.search}`;

const scroller = html("div", { class: "scroll", role: "group", "aria-label": "Tree" });
const above = html("div", { class: "above" });
const below = html("div", { class: "below" });
const bar = html("div", { class: "row bar" });
const inspector = html("section", { class: "inspector", "aria-label": "Selected word" });
const welcome = html(
  "section",
  { class: "welcome", "aria-label": "How this works" },
  html(
    "p",
    {},
    html("b", {}, "xling has drafted this tree, and learns from each one that you confirm. "),
    "Arrows point from a head to its dependent; dashed ones are doubtful. ",
    "To move an arrow, click the word and then its head. Click a relation or a tag to change it. ",
    "Enter confirms it as checked. Changes are saved at once; ? shows the keys.",
  ),
  taskButton(dismissWelcome, {}, "Got it"),
);
const page = html("div", { class: "sentence" }, bar, welcome, above, scroller, below, inspector);

function dismissWelcome() {
  treebank.is_new = false;
  welcome.hidden = true;
  setSelection({});
}

function drawBar() {
  const { index, total, id, status, flag } = state.sentence;
  const number = html("input", {
    type: "number",
    name: "number",
    min: 1,
    max: total,
    value: index + 1,
    required: true,
  });
  number.addEventListener("focus", () => number.select());
  /** @param {Command} command @param {string} sign */
  const step = (command, sign) =>
    commandButton(command, {
      showKey: false,
      content: [sign],
      attributes: { "aria-label": command.label },
    });
  setChildren(
    bar,
    step(moving.previous, "‹"),
    taskForm(
      (values) => goTo(Number(values.number) - 1),
      {},
      html("label", {}, "Sentence ", number),
      ` of ${total.toLocaleString("en")}`,
    ),
    step(moving.next, "›"),
    html("span", { class: `badge ${status}` }, STATUSES[status]),
    html(
      "span",
      { class: "about" },
      flag !== null && html("bdi", { class: "flag", title: flag }, `⚑ ${flag}`),
      id !== String(index + 1) && html("bdi", { title: id }, id),
    ),
    ...sentenceButtons(),
  );
}

/** @param {Neighbour | null} neighbour */
function context(neighbour) {
  if (!neighbour) return html("div", { class: "neighbour" });
  const { index, text, translation } = neighbour;
  return taskButton(
    () => goTo(index),
    { class: "neighbour", tabindex: -1, title: text },
    html("small", {}, `${index + 1} `),
    vernacular(text),
    translation && html("bdi", { class: "translation" }, translation),
  );
}

function problems() {
  const items = state.sentence.words.flatMap(({ id, form, problems }) =>
    problems.map((problem) =>
      html("li", {}, html("b", {}, `${id} `, vernacular(form)), `: ${problem}`),
    ),
  );
  return (
    items.length > 0 &&
    html("ul", { class: "problems", "aria-label": "Against UD’s rules", tabindex: 0 }, ...items)
  );
}

function drawSelection() {
  setChildren(inspector, ...drawInspector());
  markSelection(page);
}

function draw() {
  const { index, previous, next, translation, direction } = state.sentence;
  enterView(sentenceView, "Sentence");
  if (!page.isConnected) setChildren(byId("view"), page);
  if (index !== lastIndex()) stopPlaying();
  sessionStorage.setItem(PLACE, String(index));
  welcome.hidden = !treebank.is_new || index !== treebank.start;
  drawBar();
  setChildren(above, context(previous), problems());
  scroller.dir = direction;
  setChildren(scroller, drawTree());
  const free = html(
    "p",
    { class: "translation", dir: "auto", tabindex: translation ? 0 : null },
    translation,
  );
  const isWide = scroller.scrollWidth > scroller.clientWidth;
  setChildren(below, isWide && drawOverview(), free, context(next));
  drawSelection();
}

updates.addEventListener("sentence", draw);
updates.addEventListener("selection", drawSelection);

/** Where the user was, also after a reload of the page. */
function lastIndex() {
  return Number(sessionStorage.getItem(PLACE) ?? treebank.start);
}

/** @type {View} */
export const sentenceView = {
  show: () => goTo(lastIndex()),
  refresh: reload,
  action: sentenceAction,
};
