// The review of an import.

import { ReviewDialog, type ReviewRequest } from "../import/dialog.ts";
import styles from "../import/review.css";

declare module "../engine/parts.ts" {
  interface Parts {
    review: typeof import("./review.ts");
  }
}

const sheet = new CSSStyleSheet();
sheet.replaceSync(styles);
document.adoptedStyleSheets.push(sheet);

export function showReview(request: ReviewRequest): Promise<void> {
  return new ReviewDialog(request).update();
}
