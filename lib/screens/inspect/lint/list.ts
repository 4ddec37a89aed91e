import type { Rule } from "./rule";
import { hintType } from "./rules/hint-type";
import { invalidSchema } from "./rules/invalid-schema";
import { longDescription } from "./rules/long-description";
import { misplacedSchema } from "./rules/misplaced-schema";
import { missingDescription } from "./rules/missing-description";
import { nearDuplicate } from "./rules/near-duplicate";
import { notOffered } from "./rules/not-offered";
import { ordersOtherTools } from "./rules/orders-other-tools";
import { providerRefusal } from "./rules/provider-refusal";
import { removedApi } from "./rules/removed-api";
import { tooManyTools } from "./rules/too-many-tools";
import { undescribedParameter } from "./rules/undescribed-parameter";
import { unguardedApi } from "./rules/unguarded-api";
import { unknownRequired } from "./rules/unknown-required";
import { vagueDescription } from "./rules/vague-description";
import { writingReadOnly } from "./rules/writing-read-only";

/** docs/inspector.md lists them too. */
export const RULES: Rule[] = [
  invalidSchema,
  misplacedSchema,
  missingDescription,
  vagueDescription,
  longDescription,
  undescribedParameter,
  unknownRequired,
  hintType,
  writingReadOnly,
  nearDuplicate,
  tooManyTools,
  removedApi,
  unguardedApi,
  providerRefusal,
  ordersOtherTools,
  notOffered,
];
