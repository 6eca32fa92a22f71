export interface Outcome {
  markdown: string;
  picturesAgree: boolean;
}
