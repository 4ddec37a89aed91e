import type { Definition, Nodes, Parents, RootContent } from "mdast";
import { remark } from "remark";
import remarkGfm from "remark-gfm";

const markdown = remark().use(remarkGfm).data("settings", { bullet: "-" });

/** The export's own headings, which say who speaks, are of the first two levels. */
const HIGHEST_HEADING = 3;

const isSafe = (url: string): boolean => /^(https?|mailto):/i.test(url);

function* nodesIn(node: Nodes): Generator<Nodes> {
  yield node;
  if ("children" in node) for (const child of node.children) yield* nodesIn(child);
}

/** An answer as Markdown that ends where the answer does and fetches nothing. `id` is unique in its document. */
export function containedMarkdown(text: string, id: string): string {
  const root = markdown.parse(text);
  const definitions = new Map<string, Definition>();
  for (const node of nodesIn(root))
    if (node.type === "definition" && !definitions.has(node.identifier)) definitions.set(node.identifier, node);

  function contain(node: RootContent, parent: Parents, isInLink: boolean): RootContent[] {
    switch (node.type) {
      case "definition":
        return [];
      case "html": {
        const words = { type: "text", value: node.value } as const;
        const isBlock = ["root", "blockquote", "listItem", "footnoteDefinition"].includes(parent.type);
        return [isBlock ? { type: "code", lang: "html", value: node.value } : words];
      }
      case "image":
      case "imageReference":
      case "link":
      case "linkReference": {
        const { url = "", title } = ("url" in node ? node : definitions.get(node.identifier)) ?? {};
        const children =
          "children" in node
            ? containChildren(node, true).children
            : [{ type: "text", value: node.alt || "Image" } as const];
        return isSafe(url) && !isInLink ? [{ type: "link", url, title, children }] : children;
      }
      case "heading":
        if (node.depth < HIGHEST_HEADING) node.depth = HIGHEST_HEADING;
        break;
      case "footnoteDefinition":
      case "footnoteReference":
        node.label = `${id}-${node.identifier}`;
    }
    return ["children" in node ? containChildren(node, isInLink) : node];
  }
  function containChildren<Parent extends Parents>(parent: Parent, isInLink: boolean): Parent {
    return { ...parent, children: parent.children.flatMap((child) => contain(child, parent, isInLink)) };
  }
  return markdown.stringify(containChildren(root, false)).trimEnd();
}
