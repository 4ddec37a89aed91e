import { PanelRight, Play } from "lucide-react";
import { type ReactNode, useState } from "react";
import { settings } from "../../lib/data/storage/settings";
import { chatModel } from "../../lib/screens/chat/settings/model";
import { needsDownload } from "../../lib/screens/models/prompt-api";
import { RememberSites } from "../options/RememberSites";
import { Button } from "../ui/Button";
import { useStore } from "../ui/hooks";
import { onDemand } from "../ui/on-demand";
import StorageProblems from "../ui/StorageProblems";
import { WhenLoaded } from "../ui/sections";
import { SetUpButton } from "./SetUpButton";
import { TryRecording } from "./TryRecording";

// Not before the person asks: a connection from a forgotten tab would keep the worker awake.
const TryTool = onDemand(() => import("./TryTool"));

function Step({ title, children }: { title: string; children: ReactNode }): ReactNode {
  return (
    <section aria-label={title} className="flex flex-col gap-3 rounded-2xl border p-4">
      <h2 className="font-medium text-base">{title}</h2>
      {children}
    </section>
  );
}

const Link = ({ to, children }: { to: string; children: ReactNode }): ReactNode => (
  <a href={to} target="_blank" rel="noopener" className="font-medium text-accent underline">
    {children}
  </a>
);

export function Welcome(): ReactNode {
  const [isTrying, setTrying] = useState(false);
  const { model } = useStore(chatModel());
  const openPanel = (): Promise<void> => chrome.sidePanel.open({ windowId: chrome.windows.WINDOW_ID_CURRENT });
  return (
    <main className="mx-auto flex max-w-2xl flex-col gap-4 p-3 sm:py-10">
      <header className="flex flex-col items-center gap-2 py-2 text-center">
        <img src="/icon/128.png" alt="" className="size-20" />
        <h1 className="font-medium text-2xl">Welcome to Tabwire</h1>
        <p className="max-w-md text-base text-muted">
          Tell an AI what you want done in your tabs: fill in a form, carry figures between sites, or keep a chore as a
          recipe. It asks before it acts.
        </p>
      </header>
      <StorageProblems />
      <Step title="Your data">
        <p className="text-muted">
          Tabwire has no server and no telemetry. When you chat, your messages, your tabs' titles and addresses, and the
          pages that the chat reads go to the model that you choose. See{" "}
          <Link to="/options.html#privacy">what it stores and sends</Link>.
        </p>
        <WhenLoaded stored={settings}>{({ rememberSites }) => <RememberSites isOn={rememberSites} />}</WhenLoaded>
      </Step>
      <Step title="1. Choose an AI model">
        <p className="text-muted">
          {model && !needsDownload(model)
            ? `The chat uses ${model.model}.`
            : "The chat needs a key from a provider such as OpenAI, Anthropic or Gemini, or a model on this computer."}{" "}
          You can change it later <Link to="/options.html#models">in the options</Link>.
        </p>
        <SetUpButton className="self-start" />
      </Step>
      <Step title="2. Open the chat beside a page">
        <p className="text-muted">
          Say what you want done there. Pin Tabwire from Chrome's puzzle-piece menu to keep it a click away.
        </p>
        <Button icon={PanelRight} className="self-start" onClick={openPanel}>
          Open the side panel
        </Button>
      </Step>
      <Step title="3. Record a chore, with no model">
        <TryRecording openPanel={openPanel} />
      </Step>
      <Step title="4. See what a tool is">
        {isTrying ? (
          <TryTool />
        ) : (
          <>
            <p className="text-muted">
              Some sites offer tools, which are quicker and surer than clicking. This page has one, and it needs no
              model.
            </p>
            <Button icon={Play} className="self-start" onClick={() => setTrying(true)}>
              Try this page's tool
            </Button>
          </>
        )}
      </Step>
      <p className="text-center text-muted">
        Building a site? <Link to="/inspector.html">The inspector</Link> runs and checks its tools. For Claude Code,
        Cursor and other desktop agents, run <code>tabwire install</code>.
      </p>
    </main>
  );
}
