declare module '#kernel/binary' {
  /** In base64. The build writes it. */
  const binary: string;
  export default binary;
}
