import { download, h, messageOf, setText } from "../dom.ts";
import type { Player } from "../element/player.ts";
import { isSingleFile, siteURL } from "../engine/downloads.ts";
import { Refusal } from "../engine/engine.ts";
import { showDialog } from "./dialog.ts";
import { exported, fileStem } from "./export.ts";
import { button, field } from "./fields.ts";

/** The height of an embed's caption and controls, under its picture. */
const CONTROLS_HEIGHT = 111;

function copyable(label: string, what: string, text: string, status: HTMLElement): HTMLElement {
  const box = h("textarea", { readOnly: true, value: text, rows: 2, spellcheck: false });
  const copy = async (): Promise<void> => {
    box.select();
    try {
      await navigator.clipboard.writeText(text);
      setText(status, `The ${what} is copied.`);
    } catch {
      setText(status, `The ${what} is selected. This browser leaves the copying to you.`);
    }
  };
  return h("div", { class: "copyable" }, field(label, box), button(`Copy ${what}`, copy));
}

export async function showShare(player: Player): Promise<void> {
  const opened = player.current && (await player.simulation.inFullEngine());
  if (!opened) return void showDialog("Share", h("p", {}, "Nothing is open yet."));
  player.pause();
  const status = h("p", { role: "status" });
  // A file on disk has no address that others can reach, so the snippets say what to fill in.
  const site = (file: string): string => (isSingleFile() ? `FLOWTIME-SITE/${file}` : siteURL(file));
  const { natural } = await opened.engine.ask("layout", { ...player.view, width: 700, height: 0, editing: false });
  const height = natural + CONTROLS_HEIGHT;
  const element = (source: string): string =>
    `<script src="${site("flowtime.js")}" defer></script>\n<flow-time ${source} height="${natural}" style="display:block;min-height:${height}px"></flow-time>`;
  try {
    const payload = await opened.engine.ask("link", player.playhead);
    const frame = `<iframe src="${site("embed.html")}#${payload}" title="Flowtime" width="100%" height="${height}" style="border:0" loading="lazy"></iframe>`;
    showDialog(
      "Share",
      h("p", {}, "Each of these carries the whole scenario and the playhead. Nothing is uploaded."),
      copyable("A link", "link", `${location.href.replace(/#.*/, "")}#${payload}`, status),
      copyable("For a blog post or a slide deck", "script snippet", element(`link="${payload}"`), status),
      copyable("Where scripts are not allowed", "iframe snippet", frame, status),
      isSingleFile() && h("p", {}, "This copy of Flowtime is a file, so the link works only where that file lies. In a snippet, replace FLOWTIME-SITE with the address of a hosted copy."),
      status,
    );
  } catch (error) {
    const name = `${fileStem(opened)}.msgpack`;
    const tooLong = error instanceof Refusal && error.failure.tooLong === true;
    showDialog(
      "Share",
      h("p", {}, messageOf(error)),
      tooLong && button("Download the file", async () => download(name, await exported(opened, "msgpack")), "primary"),
      tooLong && copyable("To embed it, put the file beside your post", "script snippet", element(`src="${name}"`), status),
      status,
    );
  }
}
