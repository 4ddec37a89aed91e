import { type ZodType, z } from "zod";
import { StorageError } from "./problems";

/** A kind of stored data. Whatever is stored or exported is wrapped as `{ version, data }`. */
export interface Format<T> {
  /** What the person calls it, as in "Tabwire could not save your settings". */
  label: string;
  version: number;
  schema: ZodType<T>;
  /** By the version that each one reads; it gives the next version's data. */
  migrations?: Record<number, (data: unknown) => unknown>;
}

export interface Wrapped {
  version: number;
  data: unknown;
}

const Envelope = z.object({ version: z.int().positive(), data: z.unknown() });

export const wrap = <T>({ version, schema }: Format<T>, data: T): Wrapped => ({ version, data: schema.parse(data) });

/** Throws a `StorageError` for data that is damaged or from a newer version. */
export function unwrap<T>({ label, version, schema, migrations }: Format<T>, stored: unknown): T {
  const damaged = (where: string): StorageError =>
    new StorageError(`Tabwire can't read ${label}: the data is damaged (${where}). It has been kept as it is.`);
  const envelope = Envelope.safeParse(stored).data;
  if (!envelope) throw damaged("it has no version");
  if (envelope.version > version)
    throw new StorageError(
      `A newer Tabwire saved ${label}. The data has been kept as it is. Update Tabwire to use it.`,
    );
  let { data } = envelope;
  for (let from = envelope.version; from < version; from++) {
    try {
      data = migrations?.[from]?.(data);
    } catch {
      throw damaged(`version ${from} can't be converted`);
    }
  }
  const parsed = schema.safeParse(data);
  if (parsed.success) return parsed.data;
  const [issue] = parsed.error.issues;
  throw damaged([issue?.path.join("."), issue?.message].filter(Boolean).join(": "));
}
