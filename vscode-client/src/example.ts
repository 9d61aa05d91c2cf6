/** A file of examples/, as `scripts/examples.ts` reads it for the build. */
export interface Example {
  file: string;
  languageId: string;
  title: string;
  description: string;
  text: string;
}
