import { Pencil, Plus, Trash2 } from "lucide-react";
import { type ReactNode, type SyntheticEvent, useState } from "react";
import type { Stored } from "../../lib/data/storage/stored";
import { type Named, nameError, withItem } from "../../lib/screens/chat/settings/named-lists";
import { Button, IconButton, SaveOrCancel } from "../ui/Button";
import { UndoNotice } from "../ui/feedback";
import { TextField } from "../ui/labelled";
import { NoRows, Row, Rows, WhenLoaded } from "../ui/sections";

export interface FieldsProps<Item> {
  item: Item;
  onChange(changes: Partial<Item>): void;
}

interface NamedListProps<Item> {
  stored: Stored<Item[]>;
  noun: string;
  about: string;
  blank: Omit<Item, "id">;
  summaryOf(item: Item): string;
  /** Everything but the name. */
  Fields(props: FieldsProps<Item>): ReactNode;
}

interface EditorProps<Item> extends Pick<NamedListProps<Item>, "Fields"> {
  initial: Item;
  list: Item[];
  onSave(item: Item): void;
  onCancel(): void;
}

function Editor<Item extends Named>({ initial, list, Fields, onSave, onCancel }: EditorProps<Item>): ReactNode {
  const [item, setItem] = useState(initial);
  const [tried, setTried] = useState(false);
  const error = nameError(list, item);
  function submit(event: SyntheticEvent<HTMLFormElement>): void {
    event.preventDefault();
    setTried(true);
    if (error) event.currentTarget.querySelector("input")?.focus();
    else onSave({ ...item, name: item.name.trim() });
  }
  return (
    <form onSubmit={submit} className="flex max-w-xl flex-col gap-4">
      <TextField
        label="Name"
        error={tried ? error : undefined}
        autoFocus
        value={item.name}
        onChange={({ target }) => setItem({ ...item, name: target.value })}
      />
      <Fields item={item} onChange={(changes) => setItem({ ...item, ...changes })} />
      <SaveOrCancel onCancel={onCancel} />
    </form>
  );
}

/** A stored list that the person adds to, edits and deletes from. */
export function NamedList<Item extends Named>(props: NamedListProps<Item>): ReactNode {
  const { stored, noun, about, blank, summaryOf, Fields } = props;
  const [editing, setEditing] = useState<Item>();
  const [deleted, setDeleted] = useState<Item>();
  const [hasEdited, setHasEdited] = useState(false);

  // A failed write shows among the page's storage problems, and the editor stays open.
  function change(edit: (list: Item[]) => Item[], done: () => void): void {
    stored.change(edit).then(done, () => {});
  }
  const put = (item: Item, done: () => void): void => change((list) => withItem(list, item), done);
  const remove = (item: Item): void =>
    change(
      (list) => list.filter(({ id }) => id !== item.id),
      () => setDeleted(item),
    );
  function close(): void {
    setEditing(undefined);
    setDeleted(undefined);
    setHasEdited(true);
  }

  const rowOf = (item: Item): ReactNode => (
    <Row
      key={item.id}
      action={
        <div className="flex gap-1">
          <IconButton icon={Pencil} label={`Edit ${item.name}`} onClick={() => setEditing(item)} />
          <IconButton icon={Trash2} label={`Delete ${item.name}`} onClick={() => remove(item)} />
        </div>
      }
    >
      <p className="font-medium">{item.name}</p>
      <p className="line-clamp-2 text-muted text-xs">{summaryOf(item)}</p>
    </Row>
  );
  const add = (): void => setEditing({ ...blank, id: crypto.randomUUID() } as Item);

  return (
    <WhenLoaded stored={stored}>
      {(list) =>
        editing ? (
          <Editor initial={editing} list={list} Fields={Fields} onSave={(item) => put(item, close)} onCancel={close} />
        ) : (
          <>
            <p className="text-muted">{about}</p>
            {list.length ? <Rows>{list.map(rowOf)}</Rows> : <NoRows>No {noun}s of your own yet.</NoRows>}
            {deleted && <UndoNotice name={deleted.name} onUndo={() => put(deleted, close)} />}
            <Button icon={Plus} className="self-start" autoFocus={hasEdited} onClick={add}>
              New {noun}
            </Button>
          </>
        )
      }
    </WhenLoaded>
  );
}
