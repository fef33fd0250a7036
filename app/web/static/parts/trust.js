// How far a Pf can be trusted: how it moves with what is least known, and a check by time history.

import { button, reloadable } from "../lib/actions.js";
import { call } from "../lib/api.js";
import { bullets, el, fill, fold, notice } from "../lib/dom.js";
import { capital, fixed, probability } from "../lib/format.js";
import { t } from "../lib/reader.js";
import { said, withWords } from "../lib/statements.js";
import { conditionalCase } from "./findings.js";

function sensitivity(body, signal) {
  const node = reloadable(async () => {
    const { variants } = await withWords(await call("v1/sensitivities", { body, signal }), signal);
    const line = (variant) =>
      el("div", el("dt", capital(said(variant.change))), el("dd", probability(variant.pf)));
    const factors = [...new Set(variants.map(({ factor }) => factor))];
    return [
      el("h3", t("How far Pf moves with what is least known")),
      el(
        "div.variants",
        factors.map((name) => el("dl", variants.filter(({ factor }) => factor === name).map(line))),
      ),
    ];
  });
  node.reload();
  return node;
}

/** `carried` are notices that the case in `body` cannot give by itself. */
export async function checkFindings(body, signal, carried = []) {
  const found = await withWords(await call("v1/time-history-checks", { body, signal }), signal);
  const notices = [...carried, ...found.notices];
  const figures = {
    pf: probability(found.pf),
    error: probability(found.standard_error, 1),
    model: probability(found.closed_form_pf),
    runs: fixed(found.runs),
    records: found.records,
    collapse: probability(found.collapse_pf),
    repair: probability(found.repair_pf),
  };
  return notice(
    notices.some((each) => each.understates_pf) ? "caution" : "plain",
    t("By time history Pf is {pf} ± {error}, where the model gives {model}", figures),
    el("p", t("{runs} runs each way on {records} records. Collapse: {collapse}. Repair: {repair}.", figures)),
    notices.length > 0 && bullets(notices.map(said)),
    fold(t("What this result assumes"), bullets(found.premises.map(said))),
  );
}

/** Stands beside a verdict. */
export function trust(assessment, signal) {
  const body = conditionalCase(assessment);
  const checked = el("div.actions", { role: "status" });
  const lowStrengths = assessment.notices?.filter(({ code }) => code === "pier.low_strength");
  const check = async () => fill(checked, await checkFindings(body, signal, lowStrengths));
  return el(
    "div.trust",
    sensitivity(body, signal),
    fill(checked, button(t("Check Pf by time history"), check)),
  );
}
