/** From the page's own world to the recorder of recipes, with a `DialogReport` as JSON. The recorder ends it with `:stop`. */
export const DIALOG_EVENT = "tabwire:dialog";
export interface DialogReport {
  kind: string;
  message: string;
  answer: unknown;
}
