import { config } from "zod";

/** zod otherwise tries `new Function`, which MV3 forbids. Call this before anything is parsed. */
export const keepZodJitless = (): void => void config({ jitless: true });
