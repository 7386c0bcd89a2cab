// Every script that was typed in this browser, each under a key of its own, so that nothing opened later can overwrite it.

export interface Written {
  id: string;
  name: string;
  /** What is in the editor, which may be broken. */
  source: string;
  /** The last text that ran, or that the typing began from. */
  ran: string;
  /** When it was last changed, in milliseconds since 1970. */
  changed: number;
}

const PREFIX = "flowtime.script.";

function read(key: string): Written | undefined {
  try {
    const { name, source, ran, changed } = JSON.parse(localStorage.getItem(key) ?? "") as Partial<Written>;
    return typeof name === "string" && typeof source === "string" ? { id: key.slice(PREFIX.length), name, source, ran: String(ran ?? ""), changed: Number(changed) || 0 } : undefined;
  } catch {
    return undefined;
  }
}

/** The latest first. */
export function shelved(): Written[] {
  try {
    const all = Object.keys(localStorage).flatMap((key) => (key.startsWith(PREFIX) && read(key)) || []);
    return all.toSorted((a, b) => b.changed - a.changed);
  } catch {
    return []; // storage is forbidden here
  }
}

/** Saves a script in place of `previous`, or beside it if another tab has changed that since. It throws if the browser refuses. */
export function shelve(script: Omit<Written, "id" | "changed">, previous: Written | undefined): Written {
  const untouched = previous && read(PREFIX + previous.id)?.source === previous.source;
  const id = untouched ? previous.id : Math.random().toString(36).slice(2);
  const record = { ...script, changed: Date.now() };
  localStorage.setItem(PREFIX + id, JSON.stringify(record));
  return { ...record, id };
}

export function unshelve({ id }: Written): void {
  localStorage.removeItem(PREFIX + id);
}
