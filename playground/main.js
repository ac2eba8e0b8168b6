// A change of the grammar compiles it, and a compiled grammar or a new sentence renews the results.

import { showChart, showNoChart } from "./chart.js";
import { byId, counted, element } from "./dom.js";
import { showDiagnostics } from "./editor.js";
import { SENTENCES } from "./examples.js";
import { choice, chosen, offerGrammars, refreshGrammars, servedName } from "./grammars.js";
import { clearLexicon, showLexicon } from "./lexicon.js";
import { asker, server } from "./server.js";
import { thisTab } from "./storage.js";
import { suggest } from "./suggestions.js";
import { showNoTrees, showTrees, translation } from "./trees.js";

const TYPING_PAUSE_MS = 250;
/** No grammar has this name, since a file's cannot hold a slash. */
const VIEW_KEY = "/view";
const [sentence, languages] = [byId("sentence"), byId("languages")];
/** The choice of grammar that has compiled, if the one in the editor has. */
let grammar = null;
/** The language that the user has chosen. It outlives a text that does not compile, or lacks it. */
let language = null;
let [compileTimer, chartTimer] = [0, 0];

function renew(withoutGrammar = "The grammar has errors.") {
  const asked = { sentence: sentence.value, input: byId("input").value, features: byId("features").checked };
  thisTab.write(VIEW_KEY, { ...asked, language, name: chosen().name, served: servedName() });
  const question = grammar && { ...asked, grammar, language: languages.value || null };
  suggest(question);
  clearTimeout(chartTimer);
  if (question && sentence.value.trim()) {
    showTrees(question);
    // Timing is steadier once the other questions have been answered.
    chartTimer = setTimeout(() => showChart(question), TYPING_PAUSE_MS);
  } else {
    const reason = question ? "Type a sentence, or take one of the suggestions." : withoutGrammar;
    showNoTrees(reason);
    showNoChart(question ? "Charts appear with the first word." : reason);
  }
}

function showLanguages(names, usual) {
  languages.replaceChildren(...names.map((name) => element("option", {}, name)));
  languages.value = names.includes(language) ? language : usual;
  languages.hidden = names.length < 2;
}

function showSummary(answer) {
  const sizes = Object.entries(answer.sizes).map(([noun, count]) => counted(count, noun));
  byId("summary").textContent = [answer.kind, ...sizes].join(" · ");
  for (const id of ["features-switch", "shows-features-switch"]) byId(id).hidden = !answer.is_tag;
  showLanguages(answer.languages, answer.language);
}

const compile = asker("grammar", null, (answer, question) => {
  grammar = answer.error ? null : question.grammar;
  const { warnings } = question.grammar === "served" ? chosen() : answer;
  showDiagnostics(answer.error?.split(/\n\n(?=error|…)/) ?? warnings, chosen().path);
  if (answer.error) byId("summary").textContent = "The grammar did not compile.";
  else showSummary(answer);
  showLexicon(answer.is_tag ? grammar : null);
  renew();
});

function setSentence(text) {
  // After a space, the suggestions are next words, and no endings of the last one.
  sentence.value = text && `${text} `;
  byId("input").value = "text";
}

/** `view` is what the page showed before a reload. */
function onPick(view = null) {
  const examples = SENTENCES.get(chosen().name) ?? [];
  byId("examples-row").hidden = examples.length === 0;
  byId("examples").replaceChildren(...examples.map((example) => {
    const button = element("button", { type: "button" }, example);
    button.addEventListener("click", () => {
      // The examples are in the first language.
      [languages.selectedIndex, language] = [0, null];
      setSentence(example);
      renew();
    });
    return button;
  }));
  setSentence(examples[0] ?? "");
  if (view) [sentence.value, byId("input").value, byId("features").checked] = [view.sentence, view.input, view.features];
  [grammar, language] = [null, view?.language ?? null];
  clearTimeout(compileTimer);
  clearLexicon();
  showLanguages([]);
  showDiagnostics([]);
  renew("Compiling the grammar…");
  compile({ grammar: choice() });
}

function onEdit() {
  compile(null);
  clearTimeout(compileTimer);
  compileTimer = setTimeout(() => compile({ grammar: choice() }), TYPING_PAUSE_MS);
}

const view = thisTab.read(VIEW_KEY);
// A server that has been started for another grammar shows that one.
const nameFor = (served) => (view?.served === served ? view.name : served);
await offerGrammars({ nameFor, onPick, onEdit });
onPick(view?.name === chosen().name ? view : null);

for (const id of ["sentence", "input", "features"]) byId(id).addEventListener("input", () => renew());
languages.addEventListener("input", () => {
  language = languages.value;
  const translated = translation(language);
  if (translated) setSentence(translated);
  renew();
});
server.addEventListener("return", () => refreshGrammars({ mustCompile: true }));
