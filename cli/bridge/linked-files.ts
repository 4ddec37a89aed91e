import type { RequestOptions } from "@modelcontextprotocol/sdk/shared/protocol.js";
import type { JsonObject } from "../../lib/shared/util/json";
import type { Browsers } from "./browsers";

/** A file's URI names no profile, so each is asked in turn. */
export async function readLinkedFile(browsers: Browsers, uri: string, options?: RequestOptions): Promise<JsonObject> {
  await browsers.scan();
  let failure: unknown = new Error("No browser is connected.");
  for (const link of browsers.links) {
    try {
      return await link.request("resources/read", { uri }, options);
    } catch (error) {
      failure = error;
    }
  }
  throw failure;
}
