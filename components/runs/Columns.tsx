import type { ReactNode } from "react";
import { Fragment } from "react";
import type { Mapping } from "../../lib/screens/runs/plan";
import { unmapped } from "../../lib/screens/runs/plan";
import { headingFor, propertiesOf, requiredOf } from "../../lib/shared/runs/values";
import type { Sheet } from "../../lib/shared/sheets/sheet";
import { shorten } from "../../lib/shared/util/format";
import type { JsonObject } from "../../lib/shared/util/json";
import { Select } from "../ui/fields";
import { CellInput } from "./parts";

/** No heading is blank, so these can't be taken for one. */
const NONE = "";
const FIXED = " ";

interface ColumnsProps {
  schema: JsonObject;
  sheet: Sheet;
  mapping: Mapping;
  onChange(mapping: Mapping): void;
}

/** Where each parameter's value comes from. */
export function Columns({ schema, sheet, mapping, onChange }: ColumnsProps): ReactNode {
  const required = requiredOf(schema);
  const missing = unmapped(schema, mapping);
  function choose(name: string, choice: string): void {
    const { [name]: _heading, ...columns } = mapping.columns;
    const { [name]: _text, ...fixed } = mapping.fixed;
    if (choice === FIXED) fixed[name] = "";
    else if (choice !== NONE) columns[name] = choice;
    onChange({ columns, fixed });
  }
  return (
    <fieldset
      aria-label="Columns"
      className="grid grid-cols-[fit-content(40%)_minmax(0,1fr)] items-center gap-x-3 gap-y-1.5"
    >
      {Object.keys(propertiesOf(schema)).map((name) => {
        const heading = headingFor(name, schema);
        const text = mapping.fixed[name];
        return (
          <Fragment key={name}>
            <bdi className="font-medium">{shorten(heading, 80)}</bdi>
            <Select
              aria-label={`Column for ${heading}`}
              aria-invalid={missing.includes(name) || undefined}
              value={text === undefined ? (mapping.columns[name] ?? NONE) : FIXED}
              options={[
                [NONE, required.includes(name) ? "Choose a column" : "Leave it out"],
                ...sheet.columns,
                [FIXED, "The same for every row…"],
              ]}
              onChange={({ target }) => choose(name, target.value)}
            />
            {text !== undefined && (
              <div className="col-start-2">
                <CellInput
                  aria-label={`${heading} for every row`}
                  name={name}
                  schema={schema}
                  value={text}
                  onText={(typed) => onChange({ ...mapping, fixed: { ...mapping.fixed, [name]: typed } })}
                />
              </div>
            )}
          </Fragment>
        );
      })}
    </fieldset>
  );
}
