// WebAssembly takes alignment as a hint, but the JavaScript that is made from it relies on it.

export function load32(address: usize): u32 {
  return load<u32>(address, 0, 1);
}

export function load64(address: usize): u64 {
  return load<u64>(address, 0, 1);
}

export function store64(address: usize, value: u64): void {
  store<u64>(address, value, 0, 1);
}
