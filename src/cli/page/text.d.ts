/** The build turns a file of the browser's into its text. A script is bundled first. */
declare module '*?text' {
  const text: string;
  export default text;
}
