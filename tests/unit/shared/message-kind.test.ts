import { expect, test } from "vitest";
import { kindOfMessage } from "../../../lib/shared/calls/message-kind";

test.each([
  ["Enter a valid email address.", "errorlist", undefined, "error"],
  ["Name darf nicht leer sein", "MuiAlert-root MuiAlert-standardError", "alert", "error"],
  ["The warehouse is closed today", "", "alert", "error"],
  ["That order was already sent", "", "alert", "error"],
  ["The row couldn't be saved", "toast", "status", "error"],
  ["Saved with 0 errors", "", "alert", "success"],
  ["Gespeichert", "", "alert", "success"],
  ["Row 7 is in the ledger", "alert alert-success", "alert", "success"],
  ["The report “Error budget” was added.", "success", undefined, "success"],
  ["Post updated.", "notice updated", undefined, "success"],
  ["Settings saved.", "notice notice-success settings-error", undefined, "success"],
  ["Item deleted", "alert alert-danger", "alert", "notice"],
  ["Saving…", "", "alert", "notice"],
  ["Your trial ends soon", "alert alert-warning", "alert", "notice"],
  ["No results found", "", "status", "notice"],
  ["0 errors", "error-count", undefined, "notice"],
  ["Quantity", "ng-invalid", undefined, "notice"],
])("%j with the classes %j and the role %s is %s", (text, names, role, kind) => {
  expect(kindOfMessage({ text, names, role })).toBe(kind);
});
