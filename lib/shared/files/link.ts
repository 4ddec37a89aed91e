import type { CallToolResult, ResourceLink } from "@modelcontextprotocol/sdk/types.js";

export const MAX_FILE_BYTES = 50 * 1024 * 1024;

const SCHEME = "tabwire-file:";

export const fileUri = (id: string): string => SCHEME + id;

/** Undefined for a URI that isn't one of Tabwire's files. */
export const fileIdOf = (uri: string): string | undefined =>
  uri.startsWith(SCHEME) ? uri.slice(SCHEME.length) : undefined;

/** The links to the files that a call made. */
export const fileLinksOf = ({ content }: Pick<CallToolResult, "content">): ResourceLink[] =>
  content.filter((part): part is ResourceLink => part.type === "resource_link" && !!fileIdOf(part.uri));

/** How the page and the worker name one download. A `data:` URL holds the whole file, and Chrome may cut it short. */
export const downloadKey = (url: string): string =>
  url.startsWith("data:") ? url.slice(0, 1000) : url.replace(/#.*/, "");
