/** Who is at the other end of a connection, as Chrome states it. */
export interface Client {
  id: string;
}

export const PERSON: Client = { id: "person" };
