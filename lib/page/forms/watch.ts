import { toolsChanged } from "../events";
import { reportProblem, stringify } from "../offer";
import { formTools, type PageTool, scriptTools, TOOL_NAME } from "../tool";
import { cancelFormRun, runForm } from "./run";
import { formMember, schemaOf } from "./schema";

const TOOL_FORM = "form[toolname]";
const ROOTS_PER_LOOK = 100;
const SCAN_GAP_MS = 50;

const known = new Map<HTMLFormElement, { tool: PageTool; json: string }>();
const watchedRoots = new Set<Document | ShadowRoot>();
const shadowRoots = new Set<WeakRef<ShadowRoot>>();
let observer: MutationObserver | undefined;
let resting = false;
let changedWhileResting = false;

function readForm(form: HTMLFormElement): PageTool | undefined {
  const attribute = formMember(form, "getAttribute");
  const name = attribute("toolname") ?? "";
  const description = attribute("tooldescription");
  if (description === null) return void reportProblem(name, "form", "The form has no tooldescription.");
  if (!TOOL_NAME.test(name)) return void reportProblem(name, "form", "Invalid tool name");
  if (formTools.has(name) || scriptTools.has(name)) return void reportProblem(name, "form", "Duplicate tool name");
  const definition = { name, title: attribute("tooltitle") ?? undefined, description, inputSchema: schemaOf(form) };
  return { kind: "tool", name, via: "form", definition, run: (args, run) => runForm(form, name, args, run) };
}

function scan(): void {
  observer?.takeRecords();
  changedWhileResting = false;
  const gone = new Set(known.keys());
  let changed = false;
  formTools.clear();
  for (const root of watchedRoots) {
    const forms = root.isConnected ? root.querySelectorAll<HTMLFormElement>(TOOL_FORM) : [];
    if (!forms.length) watchedRoots.delete(root);
    for (const form of forms) {
      const tool = readForm(form);
      if (!tool) continue;
      const json = stringify(tool);
      const before = known.get(form);
      if (before?.json !== json) {
        known.set(form, { tool, json });
        changed = true;
      }
      if (before && before.tool.name !== tool.name) cancelFormRun(form, "The form became another tool.");
      gone.delete(form);
      formTools.set(tool.name, before?.json === json ? before.tool : tool);
    }
  }
  for (const form of gone) {
    known.delete(form);
    cancelFormRun(form, "The form left the page before it was submitted.");
  }
  if (!watchedRoots.size) observer?.disconnect();
  if (changed || gone.size) void toolsChanged();
}

function scanSoon(): void {
  changedWhileResting = true;
  if (resting) return;
  resting = true;
  scan();
  setTimeout(() => {
    resting = false;
    if (changedWhileResting) scanSoon();
  }, SCAN_GAP_MS);
}

function watchRoot(root: Document | ShadowRoot): void {
  observer ??= new MutationObserver(scanSoon);
  observer.observe(root, { subtree: true, childList: true, attributes: true, characterData: true });
  watchedRoots.add(root);
  scan();
}

/** Brings the tool forms up to date. On a page that hasn't changed this reads only the cached `document.forms`. */
export function lookForForms(): void {
  if (changedWhileResting || observer?.takeRecords().length) scan();
  if (watchedRoots.has(document)) return;
  const forms = [...Reflect.get(Document.prototype, "forms", document)];
  if (forms.some((form) => Element.prototype.hasAttribute.call(form, "toolname"))) watchRoot(document);
}

/** Takes the shadow roots in turn, so that a page with thousands pays a fixed price for each look. */
function lookInShadowRoots(): void {
  for (const reference of shadowRoots.values().take(ROOTS_PER_LOOK).toArray()) {
    const root = reference.deref();
    shadowRoots.delete(reference);
    if (!root) continue;
    shadowRoots.add(reference);
    if (root.isConnected && !watchedRoots.has(root) && root.querySelector(TOOL_FORM)) watchRoot(root);
  }
}

/** An observer taxes every DOM change, so a page gets one only once it has a tool form. Until then: a slow poll. */
export function watchForms(): void {
  const look = (): void => {
    lookForForms();
    lookInShadowRoots();
  };
  Element.prototype.attachShadow = new Proxy(Element.prototype.attachShadow, {
    apply(attach, host, args) {
      const root = Reflect.apply(attach, host, args);
      shadowRoots.add(new WeakRef(root));
      return root;
    },
  });
  addEventListener("DOMContentLoaded", look);
  setInterval(look, window === top ? 500 : 1500);
}
