import { createElement } from "react";
import { createRoot } from "react-dom/client";

const root = createRoot(document.body.appendChild(document.createElement("div")));
root.render(createElement("textarea", { "aria-label": "Message" }));
