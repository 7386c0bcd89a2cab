// sort.js is plain JavaScript because the command line puts it in its reports as it stands.
export function makeSortable(root: HTMLElement): void;
