import { HubError } from "../../../shared/calls/errors";
import type { Answer } from "../../../shared/calls/results";
import { APP_PORT, AppHello } from "../../../shared/protocol/apps";
import type { PageRequest } from "../../../shared/protocol/frame";
import { splitOrigin } from "../../../shared/protocol/servers";
import { parseJson } from "../../../shared/util/json";
import type { Catalog } from "../../hub/catalog";
import { cleanName } from "../../hub/client";
import type { CallContext, Source } from "../../hub/source";
import type { Namer } from "../../hub/stored-names";
import { checkReply } from "../frames/frame";
import { Link } from "../frames/link";

const closed = (effect: string): HubError => new HubError("app_closed", `The app was closed ${effect}`);

/** An app that a screen is showing. It is its owner's code, so permissions know it by its owner's origin. */
class App implements Source {
  readonly origin: string;
  readonly #link: Link;
  #nameFor?: Namer;

  constructor(
    port: chrome.runtime.Port,
    private readonly hello: AppHello,
    private readonly catalog: Catalog,
    names: Promise<Namer>,
  ) {
    this.origin = hello.owner.origin;
    this.#link = new Link(
      port,
      async (notice) => {
        this.#nameFor = await names;
        if (notice.kind === "offer" && this.#link.isOpen) catalog.update(this, notice.offer.put, notice.offer.drop);
      },
      () => catalog.remove(this),
    );
  }

  /** A page's app counts among that tab's tools. */
  get meta(): Source["meta"] {
    return { app: cleanName(this.hello.title), tabId: this.catalog.findOwner(this.hello.owner)?.place?.tabId };
  }

  nameFor(name: string): string {
    // Nothing is named before the first offer.
    const nameFor = this.#nameFor as Namer;
    return nameFor(this.origin, this.hello.slot, name, "app_tool_", splitOrigin(this.origin).server);
  }

  async request(request: PageRequest, call: CallContext): Promise<Answer> {
    if (!this.#link.isOpen) throw closed("before the call, so nothing ran. Open it again.");
    const { reply } = await this.#link.ask("request", JSON.stringify(request), call);
    if (!reply) throw closed("while the call ran.");
    checkReply(reply);
    return reply;
  }

  async match(pairs: [string, string][], call: CallContext): Promise<boolean[]> {
    const { reply } = await this.#link.ask("match", JSON.stringify(pairs), call);
    if (Array.isArray(reply?.value)) return reply.value;
    throw closed("before the call, so nothing ran. Open it again.");
  }
}

/** Takes a port from one of Tabwire's own pages. The app's tools are listed until it closes. */
export function acceptApp(port: chrome.runtime.Port, catalog: Catalog, names: Promise<Namer>): void {
  const hello = AppHello.safeParse(parseJson(port.name.slice(APP_PORT.length))).data;
  if (hello?.owner.origin) new App(port, hello, catalog, names);
  else port.disconnect();
}
