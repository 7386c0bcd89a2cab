import styles from "../../../render/sheet/sheet.css";

export { ReportView } from "../report/view.ts";

declare module "../engine/parts.ts" {
  interface Parts {
    report: typeof import("./report.ts");
  }
}

const sheet = new CSSStyleSheet();
sheet.replaceSync(styles);
document.adoptedStyleSheets = [...document.adoptedStyleSheets, sheet];
