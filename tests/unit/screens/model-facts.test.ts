import { afterAll, expect, onTestFinished, test, vi } from "vitest";
import { defaultModel } from "../../../lib/screens/models/default-model";
import { serveModel } from "../../browser/support/model-server";
import { installChrome } from "../support/chrome";

installChrome();
const { currentModel, saveConnection } = await import("../../../lib/screens/models/settings");

const server = await serveModel({ contextTokens: 12_000 });
afterAll(() => server.close());

test.each([
  ["openai", "gpt-4.1-mini gpt-5.4-mini gpt-5.4-mini-2026-03-17 gpt-5.4-pro gpt-5-mini", "gpt-5.4-mini"],
  ["openai", "gpt-5.4-mini gpt-6.1-terra gpt-6.2-astra", "gpt-6.1-terra"],
  ["anthropic", "claude-opus-5 claude-sonnet-4-20250514 claude-sonnet-4-6", "claude-sonnet-4-6"],
  ["gemini", "gemini-3.9-flash gemini-3.10-flash gemini-4-flash-image gemini-4-pro", "gemini-3.10-flash"],
  ["openrouter", "a/b anthropic/claude-sonnet-4.5 anthropic/claude-sonnet-5", "anthropic/claude-sonnet-5"],
  ["ollama", "gemma:2b qwen3-embedding:4b qwen3:8b", "qwen3:8b"],
  ["compatible", "nomic-embed-text mine", "mine"],
  ["lmstudio", "nomic-embed-text", undefined],
])("of %s's %s the default is %s", (provider, listed, chosen) =>
  expect(defaultModel(provider, listed.split(" "))).toBe(chosen),
);

test.each(["anthropic", "gemini", "compatible", "lmstudio", "openrouter", "ollama"])(
  "%s tells the context",
  async (provider) => {
    await saveConnection(server.connection(provider));
    expect((await currentModel()).contextTokens).toBe(12_000);
  },
);

test.each([
  ["compatible", "llama.cpp", 4096, 4096],
  ["compatible", "mistral", 32_768, 32_768],
  ["lmstudio", "unloaded", undefined, undefined],
])("%s like %s with a context of %s tells %s", async (provider, like, contextTokens, told) => {
  const own = await serveModel({ like, contextTokens });
  onTestFinished(own.close);
  await saveConnection(own.connection(provider));
  expect((await currentModel()).contextTokens).toBe(told);
});

test("a server that doesn't tell leaves the context unknown", async () => {
  await saveConnection({ ...server.connection("anthropic"), key: "wrong" });
  expect(await currentModel()).toMatchObject({ provider: "anthropic", contextTokens: undefined });
});

test("the on-device model's context is read from a session, which is then closed", async () => {
  const session = { contextWindow: 9216, destroy: vi.fn() };
  vi.stubGlobal("LanguageModel", { availability: async () => "available", create: async () => session });
  onTestFinished(() => vi.unstubAllGlobals());
  await saveConnection({ provider: "device", baseUrl: "", model: "", key: "" });
  expect((await currentModel()).contextTokens).toBe(9216);
  expect(session.destroy).toHaveBeenCalledOnce();
});
