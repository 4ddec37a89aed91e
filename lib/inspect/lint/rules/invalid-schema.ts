import { findSchemaFault } from "../../../schema/faults";
import { leftOutFor, type Rule } from "../rule";

export const invalidSchema: Rule = {
  id: "invalid-schema",
  title: "Invalid schema",
  severity: "error",
  reason: "Clients can't check values against it, so they refuse the call or the whole list of tools.",
  fix: "Correct the keyword that is named, so that the schema is valid JSON Schema with an object at its root.",
  checkTool({ definition }) {
    const fault = findSchemaFault(definition.inputSchema);
    return fault ? [`In inputSchema, ${fault}`] : [];
  },
  // The hub leaves out a tool whose output schema is at fault.
  checkSource: (source) => leftOutFor(source, "schema"),
};
