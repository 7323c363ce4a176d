/** The kernel that comes with the plug-ins. It can do all that the plain one can, and is used in its place. */
import { KERNEL_TEXT } from "./extended_wasm.ts";
import { textToBytes } from "./text.ts";

let compiled: WebAssembly.Module | undefined;

export function extendedKernelBytes(): Uint8Array<ArrayBuffer> {
  return textToBytes(KERNEL_TEXT);
}

export function extendedKernel(): WebAssembly.Module {
  return compiled ??= new WebAssembly.Module(extendedKernelBytes());
}
