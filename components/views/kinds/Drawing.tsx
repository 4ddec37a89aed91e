import { type ReactNode, useContext, useEffect, useEffectEvent, useRef, useState } from "react";
import { z } from "zod";
import { reportDrawn } from "../../../lib/data/views/drawn";
import type { ElementOf } from "../../../lib/data/views/elements";
import { download } from "../../../lib/screens/results/download";
import { fileName, toPng } from "../../../lib/screens/views/export";
import {
  DRAWING_PAGE,
  type Drawing as DrawingData,
  type FromDrawer,
  type ToDrawer,
} from "../../../lib/shared/protocol/drawing";
import { messageOf } from "../../../lib/shared/util/errors";
import { shorten } from "../../../lib/shared/util/format";
import { Button } from "../../ui/Button";
import { Notice, Spinner } from "../../ui/Notice";
import { ControlsContext } from "./context";

const MAX_HEIGHT = 4000;
const NO_FILES = {};
const SOURCE_EXTENSIONS = { chart: "vl.json", diagram: "mmd", dot: "gv", svg: "svg.txt" };

const Message: z.ZodType<FromDrawer> = z.discriminatedUnion("type", [
  z.object({ type: z.literal("drawn") }),
  z.object({ type: z.literal("failed"), message: z.string() }),
  z.object({ type: z.literal("size"), height: z.number() }),
  z.object({ type: z.literal("exported"), svg: z.string() }),
]);

type DrawingProps = Omit<DrawingData, "files"> & { files?: DrawingData["files"]; id: string; label: string };

/** A chart, a diagram or SVG, drawn in the sandbox: its libraries read what a model wrote, and may be slow at it. */
export function Drawing({ id, kind, source, files = NO_FILES, label }: DrawingProps): ReactNode {
  const frame = useRef<HTMLIFrameElement>(null);
  const wantedFormat = useRef<"svg" | "png">(undefined);
  const [loads, setLoads] = useState(0);
  const [height, setHeight] = useState(120);
  const [state, setState] = useState<{ isDrawn?: boolean; problem?: string }>({});
  const post = (message: ToDrawer): void => frame.current?.contentWindow?.postMessage(message, "*");

  const { act, view } = useContext(ControlsContext);
  const report = useEffectEvent((failure?: string): void => {
    // The library's message can quote data from the web, which only the person chose to load.
    const message = failure && (files === NO_FILES ? shorten(failure, 600) : "It failed with the loaded data.");
    if (message !== undefined) act?.({ type: "error", id, message });
    if (view) reportDrawn({ key: view.key, id, message });
  });

  useEffect(() => {
    async function save(svg: string): Promise<void> {
      const format = wantedFormat.current;
      wantedFormat.current = undefined;
      if (format) download(fileName(label, format), format === "png" ? await toPng(svg) : svg);
    }
    function onMessage(event: MessageEvent): void {
      const message = event.source === frame.current?.contentWindow ? Message.safeParse(event.data).data : undefined;
      if (message?.type === "size") setHeight(Math.min(MAX_HEIGHT, message.height));
      if (message?.type === "drawn") setState({ isDrawn: true });
      if (message?.type === "failed") setState({ problem: `This can't be drawn. ${shorten(message.message, 600)}` });
      if (message?.type === "drawn") report();
      if (message?.type === "failed") report(message.message);
      if (message?.type === "exported")
        save(message.svg).catch((error) =>
          setState({ isDrawn: true, problem: `The export failed. ${messageOf(error)}` }),
        );
    }
    addEventListener("message", onMessage);
    return () => removeEventListener("message", onMessage);
  }, [label]);

  useEffect(() => {
    const message: ToDrawer = { type: "draw", drawing: { kind, source, files } };
    if (loads) frame.current?.contentWindow?.postMessage(message, "*");
  }, [loads, kind, source, files]);

  const exportAs = (format: "svg" | "png"): ReactNode => (
    <Button
      small
      variant="quiet"
      aria-label={`Export ${label} as ${format.toUpperCase()}`}
      disabled={!state.isDrawn}
      onClick={() => {
        wantedFormat.current = format;
        post({ type: "export" });
      }}
    >
      {format.toUpperCase()}
    </Button>
  );
  return (
    <div className="rounded-lg border">
      <div className="flex flex-wrap items-center justify-end py-0.5 pr-1 pl-3">
        <p className="mr-auto flex min-w-0 items-center gap-2 font-medium">
          {label} {!state.isDrawn && !state.problem && <Spinner />}
        </p>
        <div className="flex">
          <Button
            small
            variant="quiet"
            aria-label={`Export the source of ${label}`}
            onClick={() => download(fileName(label, SOURCE_EXTENSIONS[kind]), source)}
          >
            Source
          </Button>
          {exportAs("svg")}
          {exportAs("png")}
        </div>
      </div>
      <div className="px-2 pb-2">
        {state.problem && (
          <Notice tone="danger">
            <span className="whitespace-pre-wrap">{state.problem}</span>
          </Notice>
        )}
        <iframe
          ref={frame}
          src={`/${DRAWING_PAGE}`}
          sandbox="allow-scripts"
          title={label}
          className="block w-full"
          style={{ height: state.problem && !state.isDrawn ? 0 : height }}
          onLoad={() => setLoads(loads + 1)}
        />
      </div>
    </div>
  );
}

export function PictureKind({ element }: { element: ElementOf<"diagram" | "svg"> }): ReactNode {
  const { id, kind, content, label = kind === "svg" ? "Picture" : "Diagram" } = element;
  const isDot = element.kind === "diagram" && element.language === "dot";
  return <Drawing id={id} kind={isDot ? "dot" : kind} source={content} label={label} />;
}
