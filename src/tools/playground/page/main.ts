import type { Draft } from "../protocol.js";
import { fetchAnswer, fetchSetup } from "./client.js";
import { colourJson } from "./colours.js";
import { byId } from "./dom.js";
import { Editor } from "./editor.js";
import { controls, readDraft, savedDraft, saveDraft, writeDraft } from "./form.js";
import { fromFragment, hasDraft } from "./link.js";
import { Results } from "./results.js";
import { RuleEditor } from "./rule-editor.js";
import { offerSharing } from "./sharing.js";

const TYPING_PAUSE_MILLISECONDS = 200;

const { vocabularies, examples } = await fetchSetup();
const rules = new RuleEditor(() => vocabularies[controls.dialect.value]!);
const input = new Editor(controls.input, (text) => (controls.format.value === "ndjson" ? colourJson(text) : []));
const results = new Results((span) => rules.select(span));
const chooser = byId("example", HTMLSelectElement);
const [ownOption, sharedOption] = [chooser.options[0]!, chooser.options[1]!];
/** What the user last wrote, which looking at an example or a link must not lose. */
let ownDraft = savedDraft();
let sharedDraft: Draft | undefined;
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

function chosenDraft(): Draft {
  if (ownOption.selected) return ownDraft!;
  return sharedOption.selected ? sharedDraft! : examples[Number(chooser.value)]!.draft;
}

/** Shows the draft that the address holds, if it holds one. */
async function followLink(): Promise<void> {
  if (!hasDraft(location.hash)) return;
  const draft = await fromFragment(location.hash);
  if (!draft || !Object.hasOwn(vocabularies, draft.dialect)) {
    latest.abort();
    return results.show({ problems: [], failure: "the link holds no draft that can be read: was it cut short?" });
  }
  sharedOption.hidden = false;
  sharedOption.selected = true;
  load((sharedDraft = draft));
}

/** Left in the address, a link would replace the user's own choice at a reload. */
function forgetLink(): void {
  if (location.hash) history.replaceState(null, "", location.pathname);
}

for (const [name, { service }] of Object.entries(vocabularies)) controls.dialect.add(new Option(service, name));
for (const [index, { title }] of examples.entries()) chooser.add(new Option(title, String(index)));

chooser.addEventListener("change", () => load(chosenDraft()));
for (const control of [chooser, ...Object.values(controls)]) control.addEventListener("input", forgetLink);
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
load(chosenDraft());
offerSharing();
addEventListener("hashchange", () => void followLink());
await followLink();
