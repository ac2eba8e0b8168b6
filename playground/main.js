// A change of the grammar compiles it, and a compiled grammar or a new sentence renews the results.

import { showChart, showNoChart } from "./chart.js";
import { byId, counted, element } from "./dom.js";
import { showDiagnostics } from "./editor.js";
import { SENTENCES } from "./examples.js";
import { choice, chosen, offerGrammars } from "./grammars.js";
import { asker } from "./server.js";
import { suggest } from "./suggestions.js";
import { showNoTrees, showTrees } from "./trees.js";

const TYPING_PAUSE_MS = 250;
const [sentence, languages] = [byId("sentence"), byId("languages")];
/** The choice of grammar that has compiled, if the one in the editor has. */
let grammar = null;
let [compileTimer, chartTimer] = [0, 0];

function renew(withoutGrammar = "The grammar has errors.") {
  const question = grammar && {
    grammar,
    language: languages.value || null,
    sentence: sentence.value,
    input: byId("input").value,
    features: byId("features").checked,
  };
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

const compile = asker("grammar", null, (answer, question) => {
  grammar = answer.error ? null : question.grammar;
  const language = languages.value;
  showDiagnostics(answer.error?.split(/\n\n(?=error|…)/) ?? answer.warnings);
  byId("summary").textContent = answer.error ? "The grammar did not compile." : [
    answer.kind,
    ...Object.entries(answer.sizes).map(([noun, count]) => counted(count, noun)),
  ].join(" · ");
  for (const id of ["features-switch", "shows-features-switch"]) byId(id).hidden = !answer.is_tag;
  languages.replaceChildren(...(answer.languages ?? []).map((name) => element("option", {}, name)));
  languages.value = answer.languages?.includes(language) ? language : answer.language;
  languages.hidden = languages.length < 2;
  renew();
});

function setSentence(text) {
  // After a space, the suggestions are next words, and no endings of the last one.
  sentence.value = text && `${text} `;
  byId("input").value = "text";
}

function onPick() {
  const examples = SENTENCES.get(chosen().name) ?? [];
  byId("examples-row").hidden = examples.length === 0;
  byId("examples").replaceChildren(...examples.map((example) => {
    const button = element("button", { type: "button" }, example);
    button.addEventListener("click", () => {
      setSentence(example);
      renew();
    });
    return button;
  }));
  setSentence(examples[0] ?? "");
  grammar = null;
  showDiagnostics([]);
  renew("Compiling the grammar…");
  compile({ grammar: choice() });
}

function onEdit() {
  compile(null);
  clearTimeout(compileTimer);
  compileTimer = setTimeout(() => compile({ grammar: choice() }), TYPING_PAUSE_MS);
}

for (const id of ["sentence", "input", "features", "languages"]) {
  byId(id).addEventListener("input", () => renew());
}
await offerGrammars({ onPick, onEdit });
