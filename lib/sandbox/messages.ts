/** Between a screen and Tabwire's script in the sandbox. The content can forge all that comes out. */
export const SANDBOX_KEY = "tabwire:sandbox";

export type ToGuest =
  | { type: "show"; html: string; policy: string; variables: Record<string, string> }
  | { type: "theme"; variables: Record<string, string> };

export type FromGuest = { type: "size"; height: number } | { type: "link"; url: string };
