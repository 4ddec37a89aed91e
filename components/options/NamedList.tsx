import { Pencil, Plus, Trash2 } from "lucide-react";
import { type ReactNode, type SyntheticEvent, useState } from "react";
import type { Stored } from "../../lib/data/storage/stored";
import { type Named, nameError, withItem } from "../../lib/screens/chat/settings/named-lists";
import { messageOf } from "../../lib/shared/util/errors";
import { shorten } from "../../lib/shared/util/format";
import { createStore } from "../../lib/shared/util/store";
import { Button, IconButton, SaveOrCancel } from "../ui/Button";
import { UndoNotice } from "../ui/feedback";
import { useStore } from "../ui/hooks";
import { TextField } from "../ui/labelled";
import { NoRows, Row, Rows, WhenLoaded } from "../ui/sections";

export interface FieldsProps<Item> {
  item: Item;
  onChange(changes: Partial<Item>): void;
}

/** The first field of the editor, and what the list calls an item. */
export interface Heading<Item> {
  key: keyof Item;
  label: string;
  hint?: string;
  /** The field's value as it is stored. Throws if it won't do. */
  parse(item: Item, list: Item[]): string;
  titleOf(item: Item): string;
}

export const byName = <Item extends Named>(): Heading<Item> => ({
  key: "name",
  label: "Name",
  parse(item, list) {
    const error = nameError(list, item);
    if (error) throw new Error(error);
    return item.name.trim();
  },
  titleOf: ({ name }) => name,
});

interface NamedListProps<Item> {
  stored: Stored<Item[]>;
  noun: string;
  about: string;
  blank: Omit<Item, "id">;
  heading: Heading<Item>;
  summaryOf(item: Item): string;
  /** Everything but the heading's field. */
  Fields(props: FieldsProps<Item>): ReactNode;
}

interface EditorProps<Item> extends Pick<NamedListProps<Item>, "heading" | "Fields"> {
  item: Item;
  list: Item[];
  onChange(item: Item): void;
  onSave(item: Item): void;
  onCancel(): void;
}

/** By storage key: what is being written. It is kept here so that it outlasts a look at another section. */
const drafts = createStore<Record<string, unknown>>({});

function Editor<Item>({ item, list, heading, Fields, onChange, onSave, onCancel }: EditorProps<Item>): ReactNode {
  const [error, setError] = useState<string>();
  function submit(event: SyntheticEvent<HTMLFormElement>): void {
    event.preventDefault();
    try {
      onSave({ ...item, [heading.key]: heading.parse(item, list) });
    } catch (problem) {
      setError(messageOf(problem));
      event.currentTarget.querySelector("input")?.focus();
    }
  }
  return (
    <form onSubmit={submit} className="flex max-w-xl flex-col gap-4">
      <TextField
        label={heading.label}
        hint={heading.hint}
        error={error}
        autoFocus
        value={String(item[heading.key])}
        onChange={({ target }) => {
          setError(undefined);
          onChange({ ...item, [heading.key]: target.value });
        }}
      />
      <Fields item={item} onChange={(changes) => onChange({ ...item, ...changes })} />
      <SaveOrCancel onCancel={onCancel} />
    </form>
  );
}

/** A stored list that the person adds to, edits and deletes from. */
export function NamedList<Item extends { id: string }>(props: NamedListProps<Item>): ReactNode {
  const { stored, noun, about, blank, heading, summaryOf, Fields } = props;
  const editing = useStore(drafts)[stored.key] as Item | undefined;
  const setEditing = (item: Item | undefined): void => drafts.update({ [stored.key]: item });
  const labelOf = (item: Item): string => shorten(heading.titleOf(item), 80);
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
          <IconButton icon={Pencil} label={`Edit ${labelOf(item)}`} onClick={() => setEditing(item)} />
          <IconButton icon={Trash2} label={`Delete ${labelOf(item)}`} onClick={() => remove(item)} />
        </div>
      }
    >
      <p dir="auto" className="font-medium">
        {heading.titleOf(item)}
      </p>
      <p className="line-clamp-2 text-muted text-xs">{summaryOf(item)}</p>
    </Row>
  );
  const add = (): void => setEditing({ ...blank, id: crypto.randomUUID() } as Item);

  return (
    <WhenLoaded stored={stored}>
      {(list) =>
        editing ? (
          <Editor
            item={editing}
            list={list}
            heading={heading}
            onChange={setEditing}
            Fields={Fields}
            onSave={(item) => put(item, close)}
            onCancel={close}
          />
        ) : (
          <>
            <p className="text-muted">{about}</p>
            {list.length ? <Rows>{list.map(rowOf)}</Rows> : <NoRows>No {noun}s of your own yet.</NoRows>}
            {deleted && <UndoNotice name={labelOf(deleted)} onUndo={() => put(deleted, close)} />}
            <Button icon={Plus} className="self-start" autoFocus={hasEdited} onClick={add}>
              New {noun}
            </Button>
          </>
        )
      }
    </WhenLoaded>
  );
}
