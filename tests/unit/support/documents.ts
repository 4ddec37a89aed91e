import { strToU8, zipSync } from "fflate";

/** A PDF with one page for each content stream. `/F` is a font and `/Scan` a picture. */
export function pdfOf(pages: string[], trailer = "") {
  const streamOf = (data, more = "") => `<<${more}/Length ${data.length}>>\nstream\n${data}\nendstream`;
  const resources = "/Resources<</Font<</F 3 0 R>>/XObject<</Scan 4 0 R>>>>";
  const objects = [
    "<</Type/Catalog/Pages 2 0 R>>",
    `<</Type/Pages/Kids[${pages.map((_, index) => `${5 + index * 2} 0 R`).join(" ")}]/Count ${pages.length}>>`,
    "<</Type/Font/Subtype/Type1/BaseFont/Helvetica>>",
    // Eight black rows in the fax coding that scanners use.
    streamOf(
      "26A2FFFFC0>",
      "/Subtype/Image/Width 8/Height 8/ColorSpace/DeviceGray/BitsPerComponent 1/Filter[/ASCIIHexDecode/CCITTFaxDecode]/DecodeParms[null<</K -1/Columns 8/Rows 8>>]",
    ),
    ...pages.flatMap((content, index) => [
      `<</Type/Page/Parent 2 0 R/MediaBox[0 0 600 800]/Contents ${6 + index * 2} 0 R${resources}>>`,
      streamOf(content),
    ]),
  ];
  let body = "%PDF-1.4\n";
  let table = `xref\n0 ${objects.length + 1}\n0000000000 65535 f \n`;
  for (const [index, object] of objects.entries()) {
    table += `${String(body.length).padStart(10, "0")} 00000 n \n`;
    body += `${index + 1} 0 obj\n${object}\nendobj\n`;
  }
  const end = `trailer\n<</Size ${objects.length + 1}/Root 1 0 R${trailer}>>\nstartxref\n${body.length}\n%%EOF`;
  return Buffer.from(body + table + end);
}

export const textAt = (x, y, text) => `BT /F 10 Tf ${x} ${y} Td (${text}) Tj ET `;
export const SCAN = "600 0 0 800 0 0 cm /Scan Do";
/** A trailer whose keys the empty password doesn't fit. */
export const LOCKED = `/ID[<00><00>]/Encrypt<</Filter/Standard/V 1/R 2/P -4/O<${"ab".repeat(32)}>/U<${"cd".repeat(32)}>>>`;

const cellXml = (cell) =>
  typeof cell === "string"
    ? `<c t="inlineStr"><is><t>${cell}</t></is></c>`
    : `<c s="${cell[1] ?? 0}"><v>${cell[0]}</v></c>`;

/** A cell is text, or a number with its format's place in `formats`, from 1. A format is a code or a built-in's number. */
export function workbookOf(sheets, { formats = [], settings = "", parts = {} } = {}) {
  const names = Object.keys(sheets);
  const each = (list, write) => list.map(write).join("");
  const custom = each(formats, (code, index) => `<numFmt numFmtId="${200 + index}" formatCode='${code}'/>`);
  const styles = each(formats, (code, index) => `<xf numFmtId="${typeof code === "number" ? code : 200 + index}"/>`);
  const files = {
    "xl/workbook.xml": `<workbook><workbookPr ${settings}/><sheets>${each(names, (name, index) => `<sheet name="${name}" r:id="r${index}" state="${name === "Hidden" ? "hidden" : "visible"}"/>`)}</sheets></workbook>`,
    "xl/_rels/workbook.xml.rels": `<Relationships>${each(names, (_, index) => `<Relationship Id="r${index}" Target="worksheets/${index}.xml"/>`)}</Relationships>`,
    "xl/styles.xml": `<styleSheet><numFmts>${custom}</numFmts><cellXfs><xf/>${styles}</cellXfs></styleSheet>`,
  };
  for (const [index, name] of names.entries())
    files[`xl/worksheets/${index}.xml`] =
      `<worksheet><sheetData>${each(sheets[name], (row) => (typeof row === "string" ? row : `<row>${each(row, cellXml)}</row>`))}</sheetData></worksheet>`;
  const entries = Object.entries({ ...files, ...parts }).map(([path, xml]) => [path, strToU8(xml)]);
  return Buffer.from(zipSync(Object.fromEntries(entries)));
}
