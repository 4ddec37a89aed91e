import { z } from "zod";
import { setAttention } from "../../../data/views/attention";
import { currentNumber } from "../../../data/views/database";
import { patchView } from "../../../data/views/edits";
import type { Element } from "../../../data/views/elements";
import { allOf, Id } from "../../../data/views/elements";
import { Patch } from "../../../data/views/patch";
import { hasScreen } from "../../../data/views/places";
import { wireButtons } from "../wire";
import { addressOf, blanksIn, defineViewTool, drawingFaults, drawingsIn, PANEL_CLOSED } from "./common";

export const updateView = defineViewTool({
  name: "update_view",
  description:
    'Changes your view. A patch sets fields, as in {"id":"total","value":7}; null clears one. append adds rows, children or, without id, elements. All patches apply, or none.',
  input: z.object({ scene_id: Id, patches: z.array(Patch).min(1).max(200) }),
  async run({ scene_id, patches }, call, hub) {
    let redrawn: string[] = [];
    let blanks: string[] = [];
    const view = await patchView(addressOf(call, hub, scene_id), patches, (elements) => {
      redrawn = drawingsIn(elements).filter((id) => patches.some((it) => it.id === id && (it.spec ?? it.content)));
      const isTouched = ({ id }: Element): boolean =>
        patches.some((it) => it.id === id || it.append?.some((added) => Object(added).id === id));
      blanks = blanksIn(allOf(elements).filter(isTouched));
      return wireButtons(hub.catalog, call, elements, () => ["patches"]);
    });
    const done = [`Updated version ${currentNumber(view)} of "${scene_id}".`, ...blanks].join(" ");
    if (await hasScreen(view.key)) return [done, ...(await drawingFaults(call, view.key, redrawn))].join(" ");
    if (!view.call) await setAttention(view.key, "drawn");
    return `${done} ${PANEL_CLOSED}`;
  },
});
