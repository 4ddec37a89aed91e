import { expect, test } from "vitest";
import { typedOrigin, wwwTwinOf } from "../../../lib/screens/approvals/sites";

test.each([
  [" Example.COM/basket?q=* ", "https://example.com"],
  ["example.com:8443", "https://example.com:8443"],
  ["http://example.com:80", "http://example.com"],
  ["localhost:3000", "http://localhost:3000"],
  ["[::1]:3000", "http://[::1]:3000"],
  ["bücher.example", "https://xn--bcher-kva.example"],
])("%j is the site %s", (typed, origin) => {
  expect(typedOrigin(typed)).toBe(origin);
});

test.each([
  ["", /Type a site/],
  ["https://*.example.com", /Wildcards/],
  ["chrome://settings", /Only http/],
  ["two words", /isn't a site's address/],
])("%j is refused, with the reason", (typed, reason) => {
  expect(() => typedOrigin(typed)).toThrow(reason);
});

test.each([
  ["https://example.com", "https://www.example.com"],
  ["https://www.example.com:8443", "https://example.com:8443"],
  ["https://example.co.uk", "https://www.example.co.uk"],
  ["https://mail.example.com", undefined],
  ["http://shop.localhost:7420", undefined],
  ["http://203.0.113.7", undefined],
  ["mcp+https://example.com/mail", undefined],
])("the twin of %s is %s", (origin, twin) => expect(wwwTwinOf(origin)).toBe(twin));
