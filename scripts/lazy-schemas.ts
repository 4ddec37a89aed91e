import { resolve } from "node:path";
import { parseAst } from "vite";

/** `z.toJSONSchema` knows a schema by its identity, so a file that has part of a tool's input can't be listed here. */
const FILES = [
  /\/@modelcontextprotocol\/sdk\/dist\/esm\/(types|shared\/auth)\.js$/,
  /\/lib\/screens\/(chat(\/[\w-]+)?|models)\/[\w-]+\.ts$/,
  /\/lib\/(data\/storage|shared\/storage|shared\/policy)\/[\w-]+\.ts$/,
  /\/lib\/shared\/protocol\/(apps|control|servers)\.ts$/,
];

/** Such as `z.object(`, `Head.extend(` or `ResultSchema.merge(`. */
const MAKES_SCHEMA = /^(z\s*\.|\w+Schema\s*\.|[A-Z]\w+\.extend\()/;

/** Builds each named schema when it is first used. Building them all was most of the panel's and the worker's start. */
export const lazySchemas = {
  name: "lazy-schemas",
  enforce: "post" as const,
  transform(code: string, id: string): string | undefined {
    if (!FILES.some((file) => file.test(id))) return undefined;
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
