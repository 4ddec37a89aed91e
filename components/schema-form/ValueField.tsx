import { Plus, X } from "lucide-react";
import { type ReactNode, useContext, useRef, useState } from "react";
import { flushSync } from "react-dom";
import { type Issue, issuesUnder } from "../../lib/screens/schema-form/issues";
import { isObject, memberOf, sameJson, withMember } from "../../lib/screens/schema-form/json";
import type { Choice, ShapeOf } from "../../lib/screens/schema-form/shape";
import { canShow, firstValue, switchVariant, variantFor, variantLabel } from "../../lib/screens/schema-form/values";
import { Button, IconButton } from "../ui/Button";
import { Checkbox, FieldGroup, Select } from "../ui/fields";
import { Paged } from "../ui/Paged";
import { FieldNaming, frameOf, type ValueProps } from "./field";
import { BooleanField, ChoiceField, JsonField, NumberField, TextField } from "./leaves";

const PAGE_SIZE = 100;
const MAX_CHECKBOXES = 30;

const atOwnPath = ({ issues, path }: ValueProps): Issue[] => issues.filter((one) => one.path.length === path.length);

/** The issues of an object that none of its fields shows. */
export function strayIssues({ shape, issues, path }: ValueProps<ShapeOf<"object">>): Issue[] {
  return issues.filter((issue) => !shape.properties().some(({ name }) => name === issue.path[path.length]));
}

/** An object's fields, without a frame. */
export function Members({ shape, value, path, issues, onChange }: ValueProps<ShapeOf<"object">>): ReactNode {
  const nameField = useContext(FieldNaming);
  const properties = shape.properties();
  const known = new Set(properties.map(({ name }) => name));
  const others = Object.keys(isObject(value) ? value : {}).filter((name) => !known.has(name));
  return (
    <>
      <Paged items={properties} pageSize={PAGE_SIZE}>
        {({ name, required, shape: member }) => (
          <ValueField
            key={name}
            label={member.title ?? (nameField(name) || '""')}
            required={required}
            shape={member}
            value={memberOf(value, name)}
            path={[...path, name]}
            issues={issuesUnder(issues, [...path, name])}
            onChange={(next, changed) => onChange(withMember(value, name, next), changed)}
          />
        )}
      </Paged>
      {others.length > 0 && <p className="text-muted text-xs">Also sent, from the JSON: {others.join(", ")}</p>}
    </>
  );
}

/** Fields show only while the object exists, which is what ends a schema that refers to itself. */
function ObjectField(props: ValueProps<ShapeOf<"object">>): ReactNode {
  const { shape, value, label, required, path, onChange } = props;
  const exists = isObject(value);
  const toggle = (!exists || !required) && (
    <Button
      small
      variant="quiet"
      icon={exists ? X : Plus}
      aria-label={`${exists ? "Remove" : "Add"} ${label}`}
      onClick={() => onChange(exists ? undefined : (firstValue(shape) ?? {}), path)}
    >
      {exists ? "Remove" : "Add"}
    </Button>
  );
  const aside = (
    <>
      {toggle}
      {props.aside}
    </>
  );
  return (
    <FieldGroup {...frameOf(props, exists ? strayIssues(props) : props.issues)} aside={aside}>
      {exists && <Members {...props} />}
    </FieldGroup>
  );
}

const itemsOf = (value: unknown): unknown[] => (Array.isArray(value) ? value : []);
const unlessEmpty = (items: unknown[], required?: boolean): unknown => (items.length || required ? items : undefined);

function ChoicesField({ choices, ...props }: ValueProps & { choices: Choice[] }): ReactNode {
  const { required, path, onChange } = props;
  const items = itemsOf(props.value);
  return (
    <FieldGroup {...frameOf(props)}>
      <div>
        {choices.map(({ value, label }, index) => {
          const others = items.filter((item) => !sameJson(item, value));
          const checked = others.length < items.length;
          const toggle = (): void => onChange(unlessEmpty(checked ? others : [...items, value], required), path);
          // biome-ignore lint/suspicious/noArrayIndexKey: a schema may list a choice twice
          return <Checkbox key={index} label={label} checked={checked} onChange={toggle} />;
        })}
      </div>
    </FieldGroup>
  );
}

function ArrayField(props: ValueProps<ShapeOf<"array">>): ReactNode {
  const { shape, label, required, path, issues, onChange } = props;
  const addButton = useRef<HTMLButtonElement>(null);
  const item = shape.item();
  const items = itemsOf(props.value);
  const isSet = item.kind === "choice" && shape.schema.uniqueItems && item.choices.length <= MAX_CHECKBOXES;
  if (isSet && items.every((one) => canShow(item, one))) return <ChoicesField {...props} choices={item.choices} />;

  function add(): void {
    flushSync(() => onChange([...items, firstValue(item)], path));
    addButton.current?.previousElementSibling?.querySelector<HTMLElement>("input, select, textarea")?.focus();
  }
  function remove(index: number): void {
    onChange(unlessEmpty(items.toSpliced(index, 1), required), path);
    addButton.current?.focus();
  }
  return (
    <FieldGroup {...frameOf(props, atOwnPath(props))}>
      <Paged items={items} pageSize={PAGE_SIZE}>
        {(value, index) => (
          <ValueField
            key={index}
            label={`${label} ${index + 1}`}
            required
            aside={
              <IconButton
                icon={X}
                label={`Remove ${label} ${index + 1}`}
                className="-my-1"
                onClick={() => remove(index)}
              />
            }
            shape={item}
            value={value}
            path={[...path, String(index)]}
            issues={issuesUnder(issues, [...path, String(index)])}
            onChange={(next, changed) => onChange(items.with(index, next), changed)}
          />
        )}
      </Paged>
      <Button
        ref={addButton}
        small
        icon={Plus}
        className="self-start"
        aria-label={`Add item to ${label}`}
        onClick={add}
      >
        Add item
      </Button>
    </FieldGroup>
  );
}

function UnionField(props: ValueProps<ShapeOf<"union">>): ReactNode {
  const { shape, value, label, required, path, onChange } = props;
  const [picked, setPicked] = useState<number>();
  const isUnset = value === undefined && picked === undefined && !required;
  const index = isUnset ? -1 : variantFor(shape.variants, value, picked);
  const variant = shape.variants[index];

  function pick(next: number): void {
    const chosen = shape.variants[next];
    setPicked(chosen && next);
    onChange(chosen && switchVariant(chosen, value), path);
  }
  // An edit pins the variant. Otherwise emptying its field would switch to another.
  const edit: ValueProps["onChange"] = (next, changed) => {
    setPicked(index);
    onChange(next, changed);
  };
  const inner = { ...props, aside: undefined, onChange: edit };
  const members = variant?.kind === "object" && canShow(variant, value) ? { ...inner, shape: variant } : undefined;
  // The chosen variant shows its own issues.
  const unshownIssues = variant ? [] : props.issues;
  return (
    <FieldGroup {...frameOf(props, members ? strayIssues(members) : unshownIssues)}>
      <Select aria-label={`Kind of ${label}`} value={index} onChange={(event) => pick(Number(event.target.value))}>
        {!required && <option value={-1}>Not set</option>}
        {shape.variants.map((one, at) => (
          // biome-ignore lint/suspicious/noArrayIndexKey: variants have no other identity
          <option key={at} value={at}>
            {variantLabel(one)}
          </option>
        ))}
      </Select>
      {members ? (
        <Members key={index} {...members} />
      ) : (
        variant && <ValueField key={index} {...inner} shape={variant} label={`${label} value`} />
      )}
    </FieldGroup>
  );
}

function Control(props: ValueProps): ReactNode {
  const { shape, value } = props;
  // A value that the control can't show is edited as JSON. That lasts while the person types, to keep their place.
  const [typedJson, setTypedJson] = useState<{ value: unknown }>();
  const isTyping = typedJson !== undefined && value !== undefined && Object.is(typedJson.value, value);
  if (shape.kind === "json" || isTyping || !canShow(shape, value)) {
    const onChange: ValueProps["onChange"] = (next, changed) => {
      setTypedJson({ value: next });
      props.onChange(next, changed);
    };
    return <JsonField {...props} onChange={onChange} />;
  }
  switch (shape.kind) {
    case "object":
      return <ObjectField {...props} shape={shape} />;
    case "array":
      return <ArrayField {...props} shape={shape} />;
    case "union":
      return <UnionField {...props} shape={shape} />;
    case "choice":
      return <ChoiceField {...props} choices={shape.choices} />;
    case "boolean":
      return <BooleanField {...props} />;
    case "number":
      return <NumberField {...props} />;
    default:
      return <TextField {...props} />;
  }
}

/** The control for one value of any shape. */
export function ValueField(props: ValueProps): ReactNode {
  const { shape, value, label, required, path, onChange } = props;
  if (!shape.nullable) return <Control {...props} />;
  const isNull = value === null;
  const toggle = (): void => onChange(isNull ? (firstValue(shape, required === true) ?? undefined) : null, path);
  const aside = (
    <>
      <Checkbox label="null" aria-label={`${label} is null`} checked={isNull} onChange={toggle} />
      {props.aside}
    </>
  );
  return <Control {...props} aside={aside} />;
}
