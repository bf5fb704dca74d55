/** Pairs of words that checked sentences analyse in different ways. */

import { counted, html, table, tableRow, vernacular } from "../dom.js";
import { request } from "../server.js";
import { enterView } from "../treebank.js";
import { showFrame } from "./frame.js";
import { inContext } from "./hits.js";

/** @import {Hit, View} from "../types.js" */
/** @typedef {{deprel: string, head: "first" | "second", hits: Hit[]}} Analysis */
/** @typedef {{forms: [string, string], analyses: Analysis[]}} Inconsistency */

const EXAMPLES = 5;

/** @param {Inconsistency} inconsistency */
function section({ forms, analyses }) {
  const rows = analyses.map(({ deprel, head, hits }) => {
    const [governor, dependent] = head === "first" ? forms : [forms[1], forms[0]];
    return tableRow(
      html(
        "span",
        {},
        vernacular(dependent),
        " is ",
        html("b", {}, deprel),
        " of ",
        vernacular(governor),
      ),
      counted(hits.length, "time"),
      html("div", {}, ...hits.slice(0, EXAMPLES).map((hit) => inContext(hit))),
    );
  });
  const heading = html("h3", {}, vernacular(forms[0]), " and ", vernacular(forms[1]));
  return html("div", { class: "pair" }, heading, table(["Analysis", "Found", "Where"], rows));
}

async function show() {
  /** @type {{inconsistencies: Inconsistency[]}} */
  const { inconsistencies } = await request("inconsistencies");
  enterView(consistencyView, "Consistency");
  showFrame(
    "Consistency",
    "Pairs of words that your checked sentences analyse in different ways. Both may be right, or one may be a slip.",
    ...inconsistencies.map(section),
    !inconsistencies.length && html("p", { class: "empty" }, "There are none so far."),
  );
}

/** @type {View} */
export const consistencyView = { show, refresh: show };
