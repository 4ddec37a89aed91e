import { MISPLACED_SCHEMAS } from "../../../../shared/protocol/frame";
import { isObject } from "../../../../shared/util/json";
import { propertiesOf } from "../../../schema-form/flatten";
import type { Rule } from "../rule";

export const misplacedSchema: Rule = {
  id: "misplaced-schema",
  title: "Schema under the wrong name",
  severity: "error",
  reason: "Browsers and clients read only inputSchema and its properties, so a model is told of no arguments.",
  fix: 'Write inputSchema: { type: "object", properties: { … } }.',
  checkTool({ misplacedSchema: member, definition: { inputSchema } }) {
    if (member) return [`It has "${member}", and no inputSchema.`];
    if (!isObject(inputSchema) || Object.keys(propertiesOf(inputSchema)).length) return [];
    return MISPLACED_SCHEMAS.filter((name) => name in inputSchema).map(
      (name) => `Its inputSchema has "${name}", and no properties.`,
    );
  },
};
