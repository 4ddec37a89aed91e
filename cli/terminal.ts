/** Pages write some of what is printed. Their control characters are shown, so a terminal never obeys them. */
export const printable = (text: string): string =>
  text.replace(/[^\P{Cc}\n\t]/gu, (control) => `\\x${control.charCodeAt(0).toString(16).padStart(2, "0")}`);

export const print = (text: string): void => void process.stdout.write(`${printable(text)}\n`);
export const printError = (text: string): void => void process.stderr.write(`${printable(text)}\n`);
