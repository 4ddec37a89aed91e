import type { JobAnswer, JobRequest, Jobs } from "../../shared/protocol/offscreen";
import { faultOfSchedule, nextTime } from "../../shared/runs/schedule";
import { messageOf } from "../../shared/util/errors";
import { readDocumentPart } from "../documents/read";
import { readSheet } from "../sheets/read";
import { stayOpenFor } from "./lifetime";

const JOBS: Jobs = {
  nextTime,
  faultOfSchedule,
  readSheet,
  readDocumentPart,
  startAnswer: async (request) => (await import("./answers")).startAnswer(request),
};

async function answerTo({ job, args }: JobRequest): Promise<JobAnswer> {
  try {
    return { result: await Reflect.apply(JOBS[job], undefined, args) };
  } catch (error) {
    return { error: messageOf(error) };
  }
}

/** Only the extension's own worker can post here. */
export function serveJobs(): void {
  navigator.serviceWorker.onmessage = ({ data, ports: [port] }) =>
    stayOpenFor(async () => port?.postMessage(await answerTo(data)));
}
