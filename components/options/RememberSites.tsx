import type { ReactNode } from "react";
import { forgetSites, MAX_SITES } from "../../lib/data/remembered/sites";
import { settings } from "../../lib/data/storage/settings";
import { Checkbox } from "../ui/fields";

async function setRemembering(rememberSites: boolean): Promise<void> {
  await settings.change((all) => ({ ...all, rememberSites })).catch(() => {});
  if (!rememberSites) await forgetSites(() => true);
}

/** Says what remembering sites means, and asks for it: in the same words on the welcome page and in the options. */
export function RememberSites({ isOn }: { isOn: boolean }): ReactNode {
  return (
    <>
      <p className="text-muted">
        May Tabwire remember the last {MAX_SITES} sites that offered you tools? It would keep each one's address, its
        tools and the day of your visit, in this browser. Your model, and agents that you allow, can then find a site
        that you have closed. Switching this off forgets them all.
      </p>
      <Checkbox label="Remember sites" checked={isOn} onChange={({ target }) => setRemembering(target.checked)} />
    </>
  );
}
