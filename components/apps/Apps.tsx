import type { CallToolResult } from "@modelcontextprotocol/sdk/types.js";
import { type ReactNode, useEffect, useState } from "react";
import type { AppCall } from "../../lib/screens/apps/launch";
import { resourcesIn } from "../../lib/screens/apps/resource";
import { inputOf, isFresh, markShown } from "../../lib/screens/client/app-arrivals";
import type { AppStamp } from "../../lib/shared/protocol/apps";
import { AppCard } from "./AppCard";
import type { ResultAppProps } from "./AppFrame";

/** Any more in one result wait for a click. */
const STARTED_AT_ONCE = 3;
const MAX_APPS = 20;

function callsOf({ stamp, result, input = inputOf(result) }: ResultAppProps & { stamp: AppStamp }): AppCall[] {
  const call = { stamp, input, result: Array.isArray(result.content) ? (result as CallToolResult) : undefined };
  const embedded = resourcesIn(result).slice(0, MAX_APPS);
  return stamp.uri ? [call] : embedded.map((resource) => ({ ...call, resource }));
}

export default function Apps(props: ResultAppProps & { stamp: AppStamp }): ReactNode {
  const { id } = props.stamp;
  // A chat reads its results back from storage, which must not restart their apps.
  const [calls] = useState(() => callsOf(props));
  const [isNew] = useState(() => isFresh(id));
  useEffect(() => markShown(id), [id]);
  return calls.map((call, index) => (
    // biome-ignore lint/suspicious/noArrayIndexKey: the list never changes
    <AppCard key={index} call={call} startsOpen={isNew && index < STARTED_AT_ONCE} onMessage={props.onMessage} />
  ));
}
