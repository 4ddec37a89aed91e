import type { Recording } from "../../shared/protocol/recording";
import { sessionTable } from "../storage/session";

/** Holds one row at most, under `CURRENT`. */
export const recordings = sessionTable<Recording>("recording");
export const CURRENT = "current";

export const loadRecording = async (): Promise<Recording | undefined> => (await recordings.load()).get(CURRENT);
