import { expect, test } from "vitest";
import { sharedBrowser } from "../support";

const kit = sharedBrowser();

const INTRODUCTION = `# Built-in tools

Every client has these, described here as a model gets them. An argument marked \`?\` is optional. One that several tools share is explained once, and one whose name says it all is not explained. See also [Page actions](page-actions.md) and [The views' tools](view-tools.md).

<!-- Written from the built extension. To update it: npm run test:browser -- reference --update -->`;

function typeOf(schema) {
  if (schema.enum) return schema.enum.map((value) => `\`${value}\``).join(", ");
  if (schema.anyOf) return schema.anyOf.map(typeOf).join(" or ");
  return schema.type === "array" ? "list" : [schema.type ?? "any"].flat().join(" or ");
}

function describeArgument([name, schema]) {
  const fallback = "default" in schema ? `; default \`${JSON.stringify(schema.default)}\`` : "";
  return `- \`${name}\` (${typeOf(schema)}${fallback}) ${schema.description ?? ""}`.replace(/\s+/g, " ").trim();
}

/** `explained` gathers the arguments' lines, so that one which several tools share is written once. */
function describe({ name, description, inputSchema: { properties = {}, required = [] } }, explained) {
  const names = Object.keys(properties).map((argument) => (required.includes(argument) ? argument : `${argument}?`));
  const lines = Object.entries(properties)
    .filter(([, schema]) => schema.description || schema.enum)
    .map(describeArgument)
    .filter((line) => !explained.has(line));
  for (const line of lines) explained.add(line);
  return [`## \`${name}(${names.join(", ")})\``, description, lines.join("\n")].filter(Boolean).join("\n\n");
}

test("the reference of the built-in tools is what the hub lists", async () => {
  const explained = new Set();
  const page = [INTRODUCTION, ...(await kit.hub.tools()).map((tool) => describe(tool, explained))].join("\n\n");
  await expect(`${page}\n`).toMatchFileSnapshot("../../../docs/built-in-tools.md");
});
