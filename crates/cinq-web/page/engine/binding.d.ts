// What wasm-bindgen writes for `src/binding.rs`. The build puts the real module in its place.

export function initSync(options: { module: WebAssembly.Module }): unknown;

export class Engine {
  begin(request: string, bytes: Uint8Array): void;
  work(): string;
  stop(): void;
  take_bytes(): Uint8Array<ArrayBuffer>;
}
