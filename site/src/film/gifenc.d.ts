// The part of gifenc that is used. It comes without types.

declare module "gifenc" {
  export type Palette = number[][];
  export function quantize(rgba: Uint8Array, colours: number): Palette;
  export function nearestColorIndex(palette: Palette, colour: number[]): number;
  export function GIFEncoder(): {
    /** `delay` is in milliseconds. The first frame's palette serves for all that have none. */
    writeFrame(pixels: Uint8Array, width: number, height: number, options: { palette?: Palette; delay: number; transparent: boolean; transparentIndex: number; dispose: number }): void;
    finish(): void;
    bytes(): Uint8Array<ArrayBuffer>;
  };
}
