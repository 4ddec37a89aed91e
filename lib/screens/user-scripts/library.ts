import { type UserScript, userScripts } from "../../data/user-scripts/stored";
import { MAX_SCRIPT_LENGTH } from "../../shared/protocol/user-scripts";
import { type Header, hasHeader, readHeader } from "../../shared/user-scripts/header";
import { decodeTextFile } from "../../shared/util/text-file";

const TOO_LONG = `The script is over the limit of ${MAX_SCRIPT_LENGTH / 1e6} million characters.`;

export const STARTER = `// ==UserScript==
// @name         My tools
// @match        https://example.com/*
// @version      1
// @description  Tools for example.com
// ==/UserScript==

document.modelContext.registerTool({
  name: "read_title",
  description: "Gives the title of the page.",
  inputSchema: { type: "object", properties: {} },
  annotations: { readOnlyHint: true },
  execute: () => document.title,
});
`;

/** Why this code can't be saved. */
export const problemWith = (code: string): string | undefined =>
  code.length > MAX_SCRIPT_LENGTH ? TOO_LONG : readHeader(code).problem;

/** The script that saving `code` as a new one would replace. */
export function namesakeOf(code: string, scripts: UserScript[]): UserScript | undefined {
  const { name } = readHeader(code);
  return scripts.find((script) => readHeader(script.code).name === name);
}

type ScriptToSave = Pick<UserScript, "id" | "code"> & { enabled?: boolean };

/** Saves over the script `id`, or adds one. Throws a message for the person. */
export async function saveScript({ id, code, enabled }: ScriptToSave): Promise<void> {
  const problem = problemWith(code);
  if (problem) throw new Error(problem);
  await userScripts.change((all) => {
    const earlier = all.find((script) => script.id === id);
    const { name } = readHeader(code);
    const others = all.filter((script) => script !== earlier);
    if (namesakeOf(code, others) && !(earlier && namesakeOf(code, [earlier])))
      throw new Error(`Another script is named “${name}”. Change this one's @name.`);
    const saved = { id, code, enabled: enabled ?? earlier?.enabled ?? true };
    return earlier ? all.map((script) => (script === earlier ? saved : script)) : [...all, saved];
  });
}

export const switchScript = (id: string, enabled: boolean): Promise<void> =>
  userScripts.change((all) => all.map((script) => (script.id === id ? { ...script, enabled } : script)));

export const deleteScript = (id: string): Promise<void> =>
  userScripts.change((all) => all.filter((script) => script.id !== id));

/** Undoes a delete, however often it is asked to. Throws if another script has taken its name since. */
export const restoreScript = (script: UserScript): Promise<void> =>
  userScripts.change((all) => {
    if (all.some(({ id }) => id === script.id)) return all;
    if (namesakeOf(script.code, all))
      throw new Error(`Another script is now named “${readHeader(script.code).name}”. Change its @name, then undo.`);
    return [...all, script];
  });

/** The code in a `.user.js` file. Throws a message that names the file. */
export async function readScriptFile(file: File): Promise<string> {
  if (file.size > 4 * MAX_SCRIPT_LENGTH) throw new Error(`${file.name}: ${TOO_LONG}`);
  const code = decodeTextFile(new Uint8Array(await file.arrayBuffer()), file.name);
  const problem = /^\s*<(!doctype|html)/i.test(code)
    ? "This is a web page. Save the script's raw text instead."
    : problemWith(code);
  if (problem) throw new Error(`${file.name}: ${problem}`);
  return code;
}

export function fileNameOf({ name }: Header): string {
  const words = name.toLowerCase().match(/[\p{L}\p{N}\p{M}]+/gu) ?? ["script"];
  return `${[...words.join("-")].slice(0, 60).join("")}.user.js`;
}

/** Code that was injected on `origin`, as a script to save. */
export function withHeader(code: string, origin: string): string {
  if (hasHeader(code)) return code;
  const fields = [`@name     Tools for ${new URL(origin).host}`, `@match    ${origin}/*`, "@version  1"];
  return `${["==UserScript==", ...fields, "==/UserScript=="].map((line) => `// ${line}\n`).join("")}\n${code}`;
}

/** The patterns that reach past the site that a script was tried on. */
export const matchesBeyond = ({ matches }: Header, origin: string): string[] =>
  matches.filter((pattern) => !pattern.startsWith(`${origin}/`));
