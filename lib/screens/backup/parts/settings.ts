import { type Server, servers } from "../../../data/servers/stored";
import { settings } from "../../../data/storage/settings";
import type { Values } from "../../../data/storage/together";
import { PROVIDER_IDS, PROVIDERS } from "../../models/providers";
import { modelSettings } from "../../models/settings";
import { type ExportContext, type ImportEffect, storedPart } from "../part";
import { plainAddress } from "../secrets";
import { hold } from "../waiting";

type Settings = typeof settings.initial;

/** A setting is taken only where the person has left the default. No file can agree to remembering sites for them. */
export const settingsPart = storedPart(settings, {
  title: "Settings",
  merge: (theirs, { values }) =>
    (Object.keys(theirs) as (keyof Settings)[]).flatMap((name): ImportEffect[] => {
      const [mine, initial] = [values.get(settings)[name], settings.initial[name]];
      if (theirs[name] === initial || name === "rememberSites") return [];
      if (mine !== initial) return [mine === theirs[name] ? "present" : "kept"];
      values.change(settings, (all) => ({ ...all, [name]: theirs[name] }));
      return ["added"];
    }),
});

function cutAddress(address: string, owner: string, note: ExportContext["note"]): string {
  const plain = plainAddress(address);
  if (plain !== address)
    note(`The address of ${owner} may hold a key, so it is saved as ${plain}. Enter it in full after importing.`);
  return plain;
}

export const modelsPart = storedPart(modelSettings, {
  title: "Models",
  clean({ provider, providers }, note) {
    const cleaned = { ...providers };
    for (const id of PROVIDER_IDS) {
      const saved = providers[id];
      if (saved)
        cleaned[id] = { ...saved, baseUrl: cutAddress(saved.baseUrl, `your ${PROVIDERS[id].label} model`, note) };
    }
    return { provider, providers: cleaned };
  },
  // An unused provider needs confirming too: the form would prefill its address, and a pasted key would go there.
  merge: (theirs, { values }) =>
    PROVIDER_IDS.flatMap((provider) => {
      const saved = theirs.providers[provider];
      return saved ? [hold({ kind: "model", provider, ...saved, inUse: provider === theirs.provider }, values)] : [];
    }),
});

function mergeServer({ name: wanted, url, enabled }: Server, values: Values): ImportEffect {
  for (let count = 1; ; count++) {
    const name = count > 1 ? `${wanted.slice(0, 20)}-${count}` : wanted;
    const namesake = values.get(servers).find((mine) => mine.name === name);
    if (namesake && [namesake.url, plainAddress(namesake.url)].includes(url)) return "present";
    if (namesake) continue;
    values.change(servers, (all) =>
      [...all, { name, url, enabled: false }].sort((a, b) => a.name.localeCompare(b.name)),
    );
    return enabled ? hold({ kind: "server", name }, values) : "off";
  }
}

export const serversPart = storedPart(servers, {
  title: "Servers",
  clean: (all, note) =>
    all.map((server) => ({ ...server, url: cutAddress(server.url, `the server ${server.name}`, note) })),
  merge: (theirs, { values }) => theirs.map((server) => mergeServer(server, values)),
});
