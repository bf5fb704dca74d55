/** How much is checked, how good the drafts have become, and what was put aside. */

import { html, percent, table, tableRow, vernacular } from "../dom.js";
import { goTo } from "../sentence/state.js";
import { STATUSES } from "../sentence/view.js";
import { request } from "../server.js";
import { enterView, treebank } from "../treebank.js";
import { taskButton } from "../widgets/buttons.js";
import { shareChart } from "./chart.js";
import { showFrame } from "./frame.js";

/** @import {View} from "../types.js" */
/** @typedef {{date: string | null, words: number, unchanged: number}} Checked */
/** @typedef {{index: number, text: string, status: keyof typeof STATUSES, flag: string | null}} PutAside */

const MOST_POINTS = 25;

/** @param {Checked[]} history */
function unchangedShare(history) {
  const words = history.reduce((sum, { words }) => sum + words, 0);
  return history.reduce((sum, { unchanged }) => sum + unchanged, 0) / words;
}

/** @param {Checked[]} history */
function chart(history) {
  const step = Math.ceil(history.length / MOST_POINTS);
  const points = [];
  for (let end = history.length; end > 0; end -= step) {
    points.unshift({
      checked: end,
      share: unchangedShare(history.slice(Math.max(0, end - step), end)),
    });
  }
  const [first, last] = [points[0].share, points[points.length - 1].share].map(percent);
  return shareChart(points, `Words that needed no change: ${first} at first, and ${last} lately`);
}

/** @param {Checked[]} history */
function days(history) {
  /** @param {Checked} checked */
  const dayOf = ({ date }) => date?.slice(0, 10) ?? "Earlier";
  const rows = [...new Set(history.map(dayOf))].reverse().map((day) => {
    const own = history.filter((checked) => dayOf(checked) === day);
    return tableRow(day, String(own.length), percent(unchangedShare(own)));
  });
  return table(["Day", "Sentences checked", "Words that needed no change"], rows);
}

/** @param {PutAside} sentence */
function putAsideRow({ index, text, status, flag }) {
  const link = taskButton(
    () => goTo(index),
    { class: "hit" },
    html("small", {}, `${index + 1} `),
    vernacular(text),
  );
  return tableRow(link, STATUSES[status], flag !== null && html("bdi", {}, `⚑ ${flag}`));
}

/** @param {string} value @param {string} meaning */
function figure(value, meaning) {
  return html("p", { class: "figure" }, html("b", {}, value), " ", meaning);
}

async function show() {
  const { progress, put_aside } = await request("progress");
  const { sentences, checked, words, checked_words, history } = progress;
  /** @param {number} part @param {number} whole */
  const outOf = (part, whole) => `${part.toLocaleString("en")} of ${whole.toLocaleString("en")}`;
  enterView(progressView, "Progress");
  showFrame(
    "Progress",
    `Your work is kept in ${treebank.path}`,
    html(
      "div",
      { class: "row" },
      figure(outOf(checked, sentences), "sentences checked"),
      figure(outOf(checked_words, words), "words checked"),
      history.length > 0 &&
        figure(percent(unchangedShare(history)), "of the words needed no change"),
    ),
    ...(history.length
      ? [html("h3", {}, "Words that needed no change"), chart(history), days(history)]
      : []),
    put_aside.length > 0 && html("h3", {}, "Skipped and flagged"),
    put_aside.length > 0 && table(["Sentence", "State", "Note"], put_aside.map(putAsideRow)),
  );
}

/** @type {View} */
export const progressView = { show, refresh: show };
