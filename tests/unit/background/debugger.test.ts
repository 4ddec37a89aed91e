import { expect, onTestFinished, test, vi } from "vitest";
import { loggedEntries } from "../support/hub";
import { chrome, TAB, trustedAgent } from "../support/page";

test("Cancel on Chrome's bar ends the call, and actions ask even under full trust until one is allowed", async () => {
  const { press, answer } = await trustedAgent();
  chrome.debugger.sendCommand.mockImplementation(async (target, method) => {
    if (!method.startsWith("Input.")) return {};
    chrome.debugger.onDetach.emit(target, "canceled_by_user");
    return new Promise(() => {});
  });
  expect(await press()).toMatchObject({
    code: "denied",
    text: expect.stringContaining("pressed Cancel"),
    outcome: { status: "unknown" },
  });
  await expect
    .poll(async () => (await loggedEntries()).at(-1))
    .toMatchObject({ decision: "trusted", outcome: "denied" });

  chrome.debugger.sendCommand.mockResolvedValue({});
  const [denied] = await Promise.all([press(), answer("deny")]);
  expect([denied.code, chrome.debugger.attach.mock.calls.length]).toEqual(["denied", 1]);
  const [allowed, approval] = await Promise.all([press(), answer("once")]);
  expect([allowed.text, approval.choices]).toEqual([expect.stringMatching(/^Pressed/), ["once"]]);
  expect((await press()).text).toMatch(/^Pressed/);
});

test("the debugger is detached 30 s after a tab's last action", async () => {
  const { press } = await trustedAgent();
  vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout"] });
  onTestFinished(() => vi.useRealTimers());
  for (const _ of ["first", "second"]) {
    expect((await press()).text).toMatch(/^Pressed/);
    await vi.advanceTimersByTimeAsync(29_999);
  }
  expect(chrome.debugger.detach).not.toHaveBeenCalled();
  await vi.advanceTimersByTimeAsync(1);
  expect(chrome.debugger.detach.mock.calls).toEqual([[{ tabId: TAB.id }]]);
  expect(chrome.debugger.attach).toHaveBeenCalledOnce();
});

test("where Chrome refuses the debugger, a click goes by script and a key fails, and both give Chrome's reason", async () => {
  const { call, press } = await trustedAgent();
  chrome.debugger.attach.mockRejectedValue(new Error("Cannot attach to this target."));
  expect((await call("click", { ref: "abcd1", tabId: TAB.id })).text).toMatch(/^Clicked.*\n.*by script.*Cannot attach/);
  expect(await press()).toMatchObject({ code: "debugger_unavailable", text: expect.stringContaining("Cannot attach") });
  expect(chrome.debugger.sendCommand).not.toHaveBeenCalled();
});
