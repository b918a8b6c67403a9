import { byId } from "./dom.js";
import { readDraft } from "./form.js";
import { toFragment } from "./link.js";

/** Makes the Share button show the link of the draft, and copy it. */
export function offerSharing(): void {
  const [field, status] = [byId("link", HTMLInputElement), byId("copied", HTMLElement)];
  const share = async () => {
    field.value = status.textContent = "";
    field.value = location.origin + location.pathname + (await toFragment(readDraft()));
    field.select();
    status.textContent = await navigator.clipboard.writeText(field.value).then(
      () => "The link is copied.",
      () => "Copy the link from here.",
    );
  };
  byId("share", HTMLElement).addEventListener("toggle", ({ newState }) => newState === "open" && void share());
}
