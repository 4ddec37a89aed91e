import { expect, test } from "vitest";
import { HIDDEN, redact } from "../../../lib/shared/schema/redact";
import { hasCardNumber, isSecretField, isSecretName } from "../../../lib/shared/util/secrets";

test.each([
  ...["cardNumber", "card_number", "cardnumber", "Card no.", "ccNum", "cvv2", "card_cvc", "CVVCode", "securityCode"],
  ...["otp", "OTPInput", "pin", "PIN:", "2FA code", "Verification code", "6-digit code", "Enter the code we sent"],
  ...["Passwort", "wpPassword1", "userpwd", "client_secret", "APIKey", "access_token", "authtoken", "Authorization"],
])("%s names a secret", (name) => expect(isSecretName(name)).toBe(true));

test.each([
  ...["Secretary", "Middle initial", "Code", "Postal code", "Enter the postal code", "Promo code", "Author code"],
  ...["pageToken", "next_page_token", "maxTokens", "Token name", "Boarding pass", "passenger", "shipping", "Card note"],
])("%s names none", (name) => expect(isSecretName(name)).toBe(false));

test.each([
  ["4242424242424242", true],
  [" 4242 4242-4242 4242 ", true],
  ["3782 822463 10005", true],
  ["Please charge 5555 5555 5555 4444 12/30, thank you.", true],
  ["4242424242424241", false],
  ["0.4242424242424242", false],
  ["order4242424242424242", false],
  ["1700000000004", false],
])("%j has a card number: %s", (text, expected) => expect(hasCardNumber(text)).toBe(expected));

test.each([
  [{ isMasked: true }, true],
  [{ names: ["Number", "card_number"] }, true],
  [{ autocomplete: "section-pay cc-csc" }, true],
  [{ autocomplete: "one-time-code" }, true],
  [{ boxesInRow: 6 }, true],
  [{ isSearch: true, value: "4242424242424242" }, true],
  [{ isSearch: true, autocomplete: "new-password" }, false],
  [{ names: ["Middle initial"], boxesInRow: 1 }, false],
  [{ names: ["Postal code"], autocomplete: "postal-code" }, false],
])("a field with %j is secret: %s", (facts, expected) => {
  expect(isSecretField({ names: [], value: "1", ...facts })).toBe(expected);
});

test("the log hides a card number under any name", () => {
  expect(redact({ notes: ["4242 4242 4242 4242", "42"] })).toEqual({ notes: [HIDDEN, "42"] });
});
