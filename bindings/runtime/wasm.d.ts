/** The build embeds a binary as text, which kernel.ts decodes. */
declare module '*.wasm' {
  const letters: string;
  export default letters;
}
