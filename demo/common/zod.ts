import { config } from "zod";

// Zod would compile its parsers with `new Function`, which the sites' CSP forbids.
config({ jitless: true });

export * from "zod";
