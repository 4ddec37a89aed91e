import type { ReactNode } from "react";
import type { RunsPlace } from "../../lib/screens/runs/place";
import { RunScreen } from "./RunScreen";
import { ScheduleForm } from "./ScheduleForm";
import { StartScreen } from "./StartScreen";

export default function Place({ place }: { place: RunsPlace }): ReactNode {
  if (place.kind === "run") return <RunScreen key={place.id} id={place.id} />;
  const Form = place.kind === "start" ? StartScreen : ScheduleForm;
  return <Form key={place.tool.address} tool={place.tool} />;
}
