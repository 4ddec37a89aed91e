const ENTRY = /\/entrypoints\/sidepanel\/main\.tsx$/;

interface Graph {
  getModuleInfo(id: string): { importers: readonly string[] } | null;
}

function isNeededAtOnce(id: string, graph: Graph): boolean {
  const importers = new Set([id]);
  for (const module of importers)
    for (const importer of graph.getModuleInfo(module)?.importers ?? []) importers.add(importer);
  return !ENTRY.test(id) && [...importers].some((module) => ENTRY.test(module));
}

/** Puts all that the side panel opens with in one file. Split by who else uses what, it is a hundred, each a request. */
export const panelChunk = {
  debugName: "panel",
  name: (id: string, graph: Graph): string | undefined => (isNeededAtOnce(id, graph) ? "panel" : undefined),
};
