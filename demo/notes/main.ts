import { showDemoBar } from "../common/demo-bar";
import { showNotes } from "./view";

showDemoBar("run “Create a note” on this page's own MCP server");
showNotes();

// The SDK builds zod schemas as it loads, so it loads only once zod has been set to jitless.
const { startServer } = await import("./server");
await startServer();
