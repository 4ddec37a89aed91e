import { readWorkbook } from "./workbook";

addEventListener("message", ({ data }: MessageEvent<{ bytes: Uint8Array; name: string }>) =>
  postMessage(readWorkbook(data.bytes, data.name)),
);
