import { isShape, membersOf, squeeze, words } from "./tree";

const ICON_CLASS = /(?:^|[\s-])(?:icon|glyphicon|fa|bi|mdi|lucide|octicon|anticon|pi|ri|ti)[-_]+([a-z][\w-]*)/g;
/** These say how an icon is drawn, and not what it shows. */
const STYLES =
  /^(solid|regular|light|brands|fw|xs|sm|md|lg|xl|only|button|wrapper|container|default|root|ui|btn|icons?)$/;
const STATES = /(^|-)(state|corner|active|selected|checked|chosen|ticked|hover|focus|disabled)(-|$)|^(is-)?(on|off)$/;
const GENERATED = /\d{3}|[:[\]/]|^(css|sc|jss|svelte|ng)-|^m?_|Unstyled|^-?[mp][trblxy]?-\d|^[wh]-/;
const SHAPES: Record<string, string> = { rect: "rectangle", g: "group", polygon3: "triangle" };
const WITHOUT_PAINT = words("none transparent");
const LOOKED_INTO = 4;

/** A minus sign stays. The picture for "hover" goes, since the mouse would rename whatever it rests on. */
const spaced = (name: string): string => squeeze(name.replace(/[-_]hover\b|\b-+|-(?!\d)|_/g, " "));

function iconClassOf(element: Element): string | undefined {
  const classes = [...(element.getAttribute("class") ?? "").matchAll(ICON_CLASS)].map(([, name = ""]) => name);
  return (
    classes.find((name) => !STYLES.test(name)) ??
    element.getAttribute("data-icon") ??
    (element.localName === "use" ? (element as SVGUseElement).href.baseVal.split("#")[1] : undefined)
  );
}

function imageFileOf(element: Element): string | undefined {
  const { content, backgroundImage, maskImage } = getComputedStyle(element);
  const sources = `url("${element.getAttribute("src")}") ${content} ${backgroundImage} ${maskImage}`;
  const file = /url\("(?!data:)(?:[^"?#]*\/)?([\w -]{1,40})\.\w+["?#]/.exec(sources)?.[1];
  return file && !/sprite|icons/i.test(file) ? file : undefined;
}

/** Words that a style sheet writes. Its other content is mostly an icon font's. */
function styledTextOf(element: Element): string | undefined {
  return /^"(\p{L}[^"]*)"$/u.exec(getComputedStyle(element, "::before").content)?.[1];
}

function markupNameOf(element: Element): string | undefined {
  const says = (name: string): boolean =>
    name.length > 1 && !STYLES.test(name) && !STATES.test(name) && !GENERATED.test(name);
  const classes = [...element.classList].map((name) => name.replace(/^css-\w+-/, ""));
  // Classes go from the general to the particular.
  const kind = element.getAttribute("data-testid") ?? classes.findLast(says);
  return [says(element.id) ? element.id : "", kind].join(" ").trim() || undefined;
}

/** As the page wrote it where that is known, since "teal" says more than its numbers. */
export function colorOf(element: HTMLElement): string | undefined {
  const indented = isShape(element)
    ? element.style.fill || element.getAttribute("fill") || getComputedStyle(element).fill
    : element.getAttribute("data-color") || element.style?.backgroundColor || getComputedStyle(element).backgroundColor;
  return WITHOUT_PAINT.has(indented) || /^rgba\(.*, 0\)$|^url|^var|^current/i.test(indented) ? undefined : indented;
}

/** Names an element that has no text from what there is: its shape, icon, image file, ID, class or colour. */
export function iconNameOf(given: HTMLElement): string {
  if (membersOf(given) !== given) return "";
  const parts: Element[] = [given];
  for (let part = given.firstElementChild; part && parts.length < LOOKED_INTO; part = part.firstElementChild)
    if (membersOf(part) === part) parts.push(part);
    else break;
  const first = (read: (part: Element) => string | undefined): string | undefined => parts.map(read).find(Boolean);
  const title = first((part) => part.getAttribute("title") ?? part.querySelector(":scope > title")?.textContent);
  if (title) return squeeze(title);
  const icon = first(iconClassOf) ?? first(styledTextOf);
  if (icon) return spaced(icon);
  const file = first(imageFileOf);
  const corners = (given as Element as SVGPolygonElement).points?.length ?? "";
  const shape = isShape(given) ? (SHAPES[given.localName + corners] ?? given.localName) : undefined;
  const named = spaced([shape, file, first(markupNameOf)].join(" ")).split(" ");
  // A colour swatch has only its colour to be named by.
  const isSwatch = !file && !given.firstElementChild && named.length < 3 && !given.matches("td:not([style])");
  const color = shape || isSwatch ? colorOf(given) : undefined;
  return squeeze([color, ...new Set(named)].join(" "));
}
