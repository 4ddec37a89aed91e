import { HubError } from "../../shared/calls/errors";
import type { Outcome } from "../../shared/calls/outcome";
import type { RecipeStep } from "../../shared/recipes/recipe";
import { isSecretName } from "../../shared/util/secrets";
import { within } from "../../shared/util/time";
import { openDialogs } from "../tools/dialogs";
import { PATIENCE_MS } from "../tools/tab-target";

const SIGN_IN_ADDRESS =
  /(^|[^a-z])(log[_-]?[io]n|sign[_-]?in|sso|oauth2?|auth(orize|enticate)?|sessions?\/new)([^a-z]|$)/i;
/** How many steps ahead a recipe that signs in by itself has its password. */
const SIGN_IN_STEPS = 3;

export const hasSignInAddress = (url = ""): boolean => SIGN_IN_ADDRESS.test(url);

/** Runs in the page, so it can use nothing from outside itself. A form that makes an account has more fields. */
function signInField(): "password" | "name" | undefined {
  const shown = (selector: string, root: ParentNode = document): HTMLInputElement[] =>
    [...root.querySelectorAll<HTMLInputElement>(selector)].filter((field) => field.checkVisibility());
  const [password, second] = shown("input[type=password]");
  const isAlone = password && !second && password.autocomplete !== "new-password";
  const others = "input:is([type=text], [type=email], :not([type])), textarea";
  if (isAlone && shown(others, password.form ?? document).length <= 3) return "password";
  return !password && shown("input:is([autocomplete~=username], [type=email])").length ? "name" : undefined;
}

/** Whether the tab shows a sign-in form. Nothing else of its page is read, so this needs no permission. */
export async function showsSignIn({ id: tabId = -1, url }: chrome.tabs.Tab): Promise<boolean> {
  if (openDialogs.has(tabId)) return false;
  const asking = chrome.scripting.executeScript({ target: { tabId }, func: signInField, injectImmediately: true });
  const field = (await within(PATIENCE_MS, asking))?.[0]?.result;
  // Microsoft and Google ask for the name first, on a page of its own.
  return field === "password" || (field === "name" && hasSignInAddress(url));
}

/** Whether the steps from here on deal with a sign-in themselves. */
export const expectsSignIn = (steps: RecipeStep[]): boolean =>
  steps
    .slice(0, SIGN_IN_STEPS)
    .some(
      (step) =>
        "ask" in step ||
        /^password\b/.test(String(step.arguments.ref)) ||
        isSecretName(String(step.arguments.ref ?? "")),
    );

export const signInNeeded = (known: Partial<Outcome> = {}): HubError =>
  new HubError("page_error", "The site wants the person to sign in. Ask them to, in that tab.", {
    message: "The site wants you to sign in.",
    needsSignIn: true,
    ...known,
  });

/** A site that sends a form on to its sign-in page has most likely dropped it, but may have kept it. */
export const signInAtSubmit = (): HubError =>
  signInNeeded({ status: "unknown", submitted: true, message: "The site asked you to sign in just as it was sent." });
