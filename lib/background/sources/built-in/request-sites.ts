import { z } from "zod";
import { dataResult } from "../../../shared/calls/results";
import { BROWSER_ORIGIN, REQUEST_SITES_TOOL } from "../../../shared/protocol/control";
import { webOriginOf } from "../../../shared/util/web-tabs";
import { revoked } from "../../hub/permit";
import type { Target } from "../../hub/source";
import { defineTool } from "../../tools/tool";

const MAX_SITES = 10;

/** A remote server's origin is taken as the hub lists it. */
const originOf = (given: string): string | undefined =>
  /^mcp\+https?:\/\/[\w.:[\]-]+\/[a-z\d-]+$/.test(given) ? given : webOriginOf(URL.parse(given)?.href);

const Origin = z
  .string()
  .max(2000)
  .refine((given) => originOf(given) && !originOf(given)?.includes("*"), "Give one site, such as https://example.com.");

export const requestSites = defineTool({
  name: REQUEST_SITES_TOOL,
  description:
    "Asks the person once to let you read and act on these sites and carry data among them, for this conversation. Call it first when a task spans sites. Destructive tools still ask.",
  input: z.object({
    origins: z.array(Origin).min(1).max(MAX_SITES).describe("Such as https://example.com. They need not be open."),
    purpose: z.string().min(1).max(500).describe("One sentence for the person."),
  }),
  async aim({ origins }, { call }): Promise<Target> {
    const sites = [...new Set(origins.flatMap((given) => originOf(given) ?? []))].filter((site) => call.sees(site));
    if (!sites.length) throw revoked();
    return {
      origin: "",
      sites,
      tool: REQUEST_SITES_TOOL,
      isRequest: true,
      // The client will need to find the sites' tabs, which would otherwise raise a second approval.
      willRead: [BROWSER_ORIGIN],
      readOnly: false,
      risky: false,
      hasArguments: true,
      isUnchanged: () => true,
    };
  },
  run: (_args, _context, { sites }) => dataResult({ allowed: sites }),
});
