import { type ReactNode, useState } from "react";
import { encodingQuestions } from "../../lib/screens/chat/composer/encodings";
import type { Decoding } from "../../lib/screens/sheets/code-pages";
import { Button } from "../ui/Button";
import { Select } from "../ui/fields";
import { useStore } from "../ui/hooks";

export function EncodingQuestion(): ReactNode {
  const [question] = useStore(encodingQuestions).open;
  const [picked, setPicked] = useState<Decoding>();
  if (!question) return null;
  const { name, decodings, answer } = question;
  const shown = decodings.find((one) => one === picked) ?? decodings[0];
  return (
    <fieldset className="flex min-w-0 flex-col gap-2 rounded-lg border bg-surface p-2 text-xs">
      <p role="status" className="wrap-anywhere">
        Which encoding is {name} in? Choose the one that reads right.
      </p>
      <Select
        aria-label="Encoding"
        value={shown?.label}
        onChange={({ target }) => setPicked(decodings.find(({ label }) => label === target.value))}
        options={decodings.map(({ label }) => label)}
      />
      <pre className="overflow-hidden text-ellipsis">{shown?.sample}</pre>
      <div className="flex gap-2">
        <Button variant="primary" onClick={() => answer(shown)}>
          Use this encoding
        </Button>
        <Button onClick={() => answer()}>Leave it out</Button>
      </div>
    </fieldset>
  );
}
