import { resolve } from "node:path";
import { cantReach, USE_UNCONFINED } from "../browser/confinement";
import { type Command, parseCommandLine, UsageError } from "../command";
import { installed } from "../files";
import { registrationFor } from "../setup/browsers";
import * as setup from "../setup/install";
import { isUnreachable, surveyBrowsers } from "../setup/survey";
import { print } from "../terminal";
import { doctor } from "./doctor";

/** A Mac's dialog hides a folder whose name begins with a dot. */
const MAC_DIALOG = "\n   The dialog may hide that folder: press Command-Shift-G there, and paste the path.";

const OTHER_BUILD = "If that build of Tabwire is running, open its side panel once.";

const loadingAdvice = (): string => `Open chrome://extensions, switch on Developer mode, choose "Load unpacked" and pick
   ${installed().extension}${process.platform === "darwin" ? MAC_DIALOG : ""}
   If Tabwire is loaded from there already, press its reload button.`;

export const install: Command = {
  name: "install",
  summary: "Set this machine's browsers up for desktop agents",
  help: `Usage: tabwire install [--user-data-dir DIR] [--extension-id ID]

Copies the extension to TABWIRE_HOME, registers the native host for the Chrome, Chromium, Edge and Brave
that it finds, and runs "tabwire doctor". It is safe to repeat, and that is how to update.

Options (each can be given more than once):
  --user-data-dir DIR  Register for the browser that uses this data folder instead
  --extension-id ID    Also admit this build of the extension, such as the Web Store's`,

  async run(args, stop) {
    const many = { type: "string", multiple: true } as const;
    const { values } = parseCommandLine({ args, options: { "user-data-dir": many, "extension-id": many } });
    const { "user-data-dir": folders, "extension-id": ids = [] } = values;
    const badId = ids.find((id) => !/^[a-p]{32}$/.test(id));
    if (badId !== undefined)
      throw new UsageError(
        `"${badId}" is not an extension ID: those are 32 letters from a to p, as chrome://extensions shows.`,
      );
    if (folders?.includes("")) throw new UsageError("--user-data-dir needs a folder.");
    const survey = surveyBrowsers();
    const browsers =
      folders?.map((folder) => ({ name: folder, registration: registrationFor(resolve(folder), process.platform) })) ??
      survey.usable;
    const unreachable = browsers.find(({ registration }) => isUnreachable(registration, survey));
    if (unreachable)
      throw new Error(
        `${unreachable.name} belongs to a snap or Flatpak, which can't start Tabwire's host. Nothing was installed. ${USE_UNCONFINED}`,
      );
    const [confined] = survey.confined;
    if (!browsers.length && confined)
      throw new Error(
        `${cantReach(confined.name, confined.kind)}. Nothing was installed. ${USE_UNCONFINED} The side panel needs no host: run "tabwire open".`,
      );
    if (!browsers.length)
      throw new Error(
        "Found no Chrome, Chromium, Edge or Brave. Start one once, or name its data folder with --user-data-dir.",
      );

    setup.install(
      browsers.map(({ registration }) => registration),
      ids,
    );
    print(`Installed for ${browsers.map(({ name }) => name).join(", ")}.

1. ${ids.length ? OTHER_BUILD : loadingAdvice()}
2. Run "tabwire config CLIENT" for your agent's configuration.
`);
    await doctor.run([], stop);
  },
};

export const uninstall: Command = {
  name: "uninstall",
  summary: "Remove all that install wrote",
  help: `Usage: tabwire uninstall\n\nKeeps the browser profile that "tabwire open" made.`,

  async run(args) {
    parseCommandLine({ args });
    const removed = await setup.uninstall();
    if (!removed.length) return print("Tabwire is not installed, so there is nothing to remove.");
    print(["Removed:", ...removed].join("\n  "));
    print("Remove Tabwire on chrome://extensions too, and from your agents' configurations.");
  },
};
