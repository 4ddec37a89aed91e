import { type ReactNode, useEffect, useState } from "react";
import { getChat } from "../../lib/screens/chat/storage/database";
import { tracing } from "../../lib/shared/util/errors";

/** Which chat asks, for an approval that is shown away from it. An app or an eval has no saved chat. */
export default function ChatName({ id }: { id: string }): ReactNode {
  const [title, setTitle] = useState<string>();
  useEffect(() => {
    getChat(id).then((chat) => setTitle(chat?.title), tracing("reading a chat's title"));
  }, [id]);
  return (
    title && (
      <p className="truncate text-muted text-xs">
        For your chat “<bdi>{title}</bdi>”
      </p>
    )
  );
}
