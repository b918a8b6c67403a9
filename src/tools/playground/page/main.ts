import type { Draft } from "../protocol.js";
import { fetchAnswer, fetchSetup } from "./client.js";
import { colourJson } from "./colours.js";
import { byId } from "./dom.js";
import { Editor } from "./editor.js";
import { controls, readDraft, savedDraft, saveDraft, writeDraft } from "./form.js";
import { Results } from "./results.js";
import { RuleEditor } from "./rule-editor.js";

const TYPING_PAUSE_MILLISECONDS = 200;

const { vocabularies, examples } = await fetchSetup();
const rules = new RuleEditor(() => vocabularies[controls.dialect.value]!);
const input = new Editor(controls.input, (text) => (controls.format.value === "ndjson" ? colourJson(text) : []));
const results = new Results((span) => rules.select(span));
const chooser = byId("example", HTMLSelectElement);
const ownOption = chooser.options[0]!;
/** What the user last wrote, which looking at an example must not lose. */
let ownDraft = savedDraft();
let latest = new AbortController();

/** Runs the draft, unless it changes again first. */
function run(delay = 0): void {
  latest.abort();
  const { signal } = (latest = new AbortController());
  const draft = readDraft();
  results.wait();
  const ask = async () => {
    const answer = await fetchAnswer(draft, signal);
    if (signal.aborted) return;
    rules.showProblems(answer.problems);
    results.show(answer);
  };
  setTimeout(() => void ask(), delay);
}

function repaint(): void {
  rules.showProblems([]);
  input.underline([]);
}

function load(draft: Draft): void {
  writeDraft(draft);
  rules.area.setSelectionRange(0, 0);
  repaint();
  run();
}

for (const [name, { service }] of Object.entries(vocabularies)) controls.dialect.add(new Option(service, name));
for (const [index, { title }] of examples.entries()) chooser.add(new Option(title, String(index)));

chooser.addEventListener("change", () => load(ownOption.selected ? ownDraft! : examples[Number(chooser.value)]!.draft));
for (const control of [controls.dialect, controls.format]) control.addEventListener("input", repaint);
for (const control of Object.values<HTMLElement>(controls)) {
  control.addEventListener("input", () => {
    ownOption.hidden = false;
    ownOption.selected = true;
    saveDraft((ownDraft = readDraft()));
    run(TYPING_PAUSE_MILLISECONDS);
  });
}

ownOption.hidden = !ownDraft;
chooser.value = ownDraft ? "" : "0";
load(ownDraft ?? examples[0]!.draft);
