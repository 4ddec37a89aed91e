interface Policy {
  features(): string[];
  allowsFeature(name: string): boolean;
}

/** Tabwire lets an app offer tools. `@mcp-b/global` refuses in a frame unless the document's policy says so. */
export function stateToolsPolicy(): void {
  const real = (document as { featurePolicy?: Policy }).featurePolicy;
  const value: Policy = {
    features: () => [...new Set([...(real?.features() ?? []), "tools"])],
    allowsFeature: (name) => name === "tools" || !!real?.allowsFeature(name),
  };
  Object.defineProperty(document, "permissionsPolicy", { value, configurable: true });
}
