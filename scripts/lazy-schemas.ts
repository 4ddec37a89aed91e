import { resolve } from "node:path";
import { parseAst } from "vite";

const SDK_SCHEMAS = /\/@modelcontextprotocol\/sdk\/dist\/esm\/(types|shared\/auth)\.js$/;

/** Such as `z.object(` or `ResultSchema.merge(`. */
const MAKES_SCHEMA = /^(z\s*\.|\w+Schema\s*\.)/;

/** Builds each of the MCP SDK's schemas when it is first used. Building them all was most of a start. */
export const lazySchemas = {
  name: "lazy-schemas",
  enforce: "post" as const,
  transform(code: string, id: string): string | undefined {
    if (!SDK_SCHEMAS.test(id)) return undefined;
    const constants = parseAst(code)
      .body.map((node) => (node.type === "ExportNamedDeclaration" ? node.declaration : node))
      .flatMap((node) => (node?.type === "VariableDeclaration" ? node.declarations : []));
    for (const { id: name, init } of constants.reverse()) {
      if (init?.type !== "CallExpression" || !/^[A-Z]\w*[a-z]/.test(code.slice(name.start, name.end))) continue;
      const schema = code.slice(init.start, init.end);
      if (!MAKES_SCHEMA.test(schema)) continue;
      code = `${code.slice(0, init.start)}/* @__PURE__ */ lazyObject(() => ${schema})${code.slice(init.end)}`;
    }
    return `import { lazyObject } from ${JSON.stringify(resolve("lib/shared/util/lazy.ts"))};${code}`;
  },
};
