// The verdict on the sentence, and its trees one by one.

import { byId, counted, download, element, fromSvg, withCode } from "./dom.js";
import { figures } from "./elementary.js";
import { offerWords } from "./lexicon.js";
import { asker } from "./server.js";

const [picture, showsFeatures] = [byId("picture"), byId("shows-features")];
/** A wide tree shrinks so far, and then scrolls. */
const SMALLEST_SCALE = 0.7;
let question = null;
let answer = {};

const ask = asker("tree", byId("trees"), (newAnswer) => {
  answer = newAnswer;
  show();
});

function view() {
  const wanted = document.querySelector("[name=view]:checked").value;
  return [wanted, "derived"].find((name) => answer[name]) ?? "derivation";
}

function percent(share) {
  if (share < 0.0005) return "under 0.1%";
  return share > 0.9995 && share < 1 - 1e-9 ? "over 99.9%" : `${Number((100 * share).toFixed(1))}%`;
}

function verdict({ error, status = "error", message, derivations, logprob, share, is_unfinished: isUnfinished }) {
  if (isUnfinished) return [element("b", { class: "unfinished" }, "unfinished"), " a sentence can begin so"];
  const parts = [error ?? message];
  if (derivations === "infinite") parts.push("an infinite number of derivations");
  else if (derivations) parts.push(counted(derivations, "derivation"));
  if (typeof logprob === "number") parts.push(`this tree has the log probability ${logprob.toFixed(3)}`);
  if (typeof share === "number") parts.push(`it has ${percent(share)} of the sentence's probability`);
  return [element("b", { class: status }, status), " ", ...withCode(parts.filter(Boolean).join("; "))];
}

function draw({ svg: text, brackets }) {
  const svg = fromSvg(text);
  picture.replaceChildren(svg);
  svg.style.minWidth = `${SMALLEST_SCALE * parseFloat(svg.getAttribute("width"))}px`;
  picture.scrollLeft = (picture.scrollWidth - picture.clientWidth) / 2;
  byId("brackets").querySelector("code").textContent = brackets;
}

function show() {
  const [tree, isGallery] = [answer[view()], view() === "elementary"];
  offerWords(answer.tokens ?? []);
  byId("verdict").replaceChildren(...verdict(answer));
  byId("pager").hidden = !tree;
  for (const id of ["picture", "brackets", "download"]) byId(id).hidden = !tree || isGallery;
  byId("elementary").replaceChildren(...figures(isGallery ? tree : []));
  for (const name of ["elementary", "frame"]) byId(`${name}-view`).hidden = !answer[name];
  if (answer.derived) document.querySelector(`[name=view][value=${view()}]`).checked = true;
  byId("views").hidden = !answer.derived;
  byId("translations").replaceChildren(...(answer.translations ?? []).flatMap(([language, text]) => (
    [element("dt", {}, language), element("dd", {}, text)]
  )));
  if (!tree) return;
  if (!isGallery) draw(tree);
  const total = /^\d{1,6}$/.test(answer.derivations) ? answer.derivations : "many";
  byId("page").textContent = `${question.tree + 1} of ${answer.has_next ? total : question.tree + 1}`;
  // Unlike `disabled`, this leaves the focus on the button.
  byId("previous").setAttribute("aria-disabled", question.tree === 0);
  byId("next").setAttribute("aria-disabled", !answer.has_next);
}

const isBusy = () => byId("trees").getAttribute("aria-busy") === "true";

/** That of the tree on show, unless the sentence has changed since. */
export function translation(wanted) {
  return isBusy() ? undefined : answer.translations?.find(([language]) => language === wanted)?.[1];
}

function turn(pages) {
  if (!question || isBusy() || (pages < 0 ? question.tree === 0 : !answer.has_next)) return;
  showTrees(question, question.tree + pages);
}

export function showTrees(asked, tree = 0) {
  question = { ...asked, tree, shows_features: showsFeatures.checked };
  ask(question);
}

export function showNoTrees(reason) {
  [question, answer] = [null, {}];
  ask(null);
  show();
  byId("verdict").replaceChildren(element("span", { class: "note" }, reason));
}

byId("previous").addEventListener("click", () => turn(-1));
byId("next").addEventListener("click", () => turn(1));
byId("views").addEventListener("change", show);
showsFeatures.addEventListener("change", () => question && showTrees(question, question.tree));
byId("download").addEventListener("click", () => {
  download(`${view()}-${question.tree + 1}.svg`, "image/svg+xml", answer[view()].svg);
});
byId("trees").addEventListener("keydown", (event) => {
  const pages = { PageUp: -1, PageDown: 1 }[event.key];
  if (!pages) return;
  event.preventDefault();
  turn(pages);
});
