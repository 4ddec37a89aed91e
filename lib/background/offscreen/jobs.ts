import { cannotRun } from "../../shared/calls/errors";
import type { JobAnswer, JobRequest, Jobs } from "../../shared/protocol/offscreen";
import { OFFSCREEN_PAGE } from "../../shared/protocol/offscreen";
import { within } from "../../shared/util/time";
import { withOffscreenDocument } from "./document";

/** The part of a service worker's scope that the DOM's types lack. */
declare const clients: {
  matchAll(options: object): Promise<{ url: string; postMessage(message: JobRequest, ports: MessagePort[]): void }[]>;
};

const JOB_MS = 90_000;

type ResultOf<Job extends keyof Jobs> = Awaited<ReturnType<Jobs[Job]>>;

async function post<Result>(request: JobRequest): Promise<JobAnswer<Result>> {
  const pages = await clients.matchAll({ includeUncontrolled: true });
  const page = pages.find(({ url }) => url === chrome.runtime.getURL(OFFSCREEN_PAGE));
  if (!page) return { error: "Tabwire's background page didn't start. Try again." };
  const { port1, port2 } = new MessageChannel();
  const answered = new Promise<JobAnswer<Result>>((resolve) => {
    port1.onmessage = ({ data }) => resolve(data);
  });
  page.postMessage(request, [port2]);
  const answer = await within(JOB_MS, answered);
  port1.close();
  return answer ?? { error: `Tabwire's background page didn't get it done in ${JOB_MS / 1000} seconds.` };
}

/** Runs a job in the offscreen document. What is wrong with a file is thrown in words that suit a person too. */
export async function runJob<Job extends keyof Jobs>(job: Job, ...args: Parameters<Jobs[Job]>): Promise<ResultOf<Job>> {
  const answer = await withOffscreenDocument(() => post<ResultOf<Job>>({ job, args }));
  if ("error" in answer) throw cannotRun(answer.error);
  return answer.result;
}
