/** What `clusters` was asked, with every default filled in. */
export interface Thresholds {
  readonly k: number;
  readonly gap: number;
  readonly epsilon: number;
}

export interface Question extends Thresholds {
  /** The allowed probability of a wrong verdict: 1 - confidence. */
  readonly risk: number;
}

/** An outlier share below epsilon passes and one above this multiple of it fails. */
export const OUTLIER_SLACK = 2;

/** From this outlier share on there is no count to give: most walks never mix. */
export const UNMIXED_SHARE = 0.5;

/** No sampled run visits fewer vertices than this. */
export const ALWAYS_CHEAPER = 3000;
