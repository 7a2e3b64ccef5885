declare module '#worker-source' {
  /** worker.ts with all that it needs, as one script. The build supplies it. */
  const source: string;
  export default source;
}
