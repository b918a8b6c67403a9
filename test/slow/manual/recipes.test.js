import t from "tap";
import { readPage, runRecipe, sectionsOf } from "../../support/manual.js";

const recipes = sectionsOf(readPage("recipes"));

t.setTimeout(300_000);
t.jobs = 4;
t.equal(recipes.length, 20);
for (const recipe of recipes) {
  t.test(recipe.title, { timeout: 120_000 }, async (t) =>
    t.equal(await runRecipe(t, recipe), recipe.blocks.at(-1).body),
  );
}
