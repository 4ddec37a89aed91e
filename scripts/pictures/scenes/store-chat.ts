import { test } from "vitest";
import { answer } from "../../../tests/browser/support/approvals";
import { callTo } from "../../../tests/browser/support/chat";
import { openStage } from "../stage";

test("the chat fills the shop's cart, and notes the total on another site", async () => {
  const { model, panel, shoot } = await openStage("shop", "notes");
  const note = { title: "Mugs", body: "2 × Morning mug: $48" };
  model.script([
    (request) => ({ calls: [callTo(request, "search_products", { query: "mug" })] }),
    (request) => ({
      text: "The Morning mug is $24. I'll add two.",
      calls: [callTo(request, "add_to_cart", { productId: "mug", quantity: 2 })],
    }),
    (request) => ({ calls: [callTo(request, "create_note", note)] }),
    "Two **Morning mugs** are in your cart for **$48**, and that is saved in your notes. Nothing is ordered yet.",
  ]);
  await panel.say("Put two mugs under $30 in my cart, and save the total in my notes.");
  await panel.page.locator("[aria-disabled=false]", { hasText: "Allow once" }).waitFor();
  await shoot("store/pictures/2-approval.png");
  await answer(panel.page, "Allow once");
  await answer(panel.page, "Allow once");
  await panel.sees("Nothing is ordered yet.");
  await shoot("store/pictures/1-chat.png");
});
