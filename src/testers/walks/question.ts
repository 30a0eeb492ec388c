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

/**
 * A set counts as a cluster from this multiple of epsilon / k of the vertices. It is below 1 so
 * that a sample which happens to under-represent a cluster of epsilon / k still counts it.
 */
export const SMALLEST_CLUSTER = 0.6;

/** An outlier share below epsilon passes and one above this multiple of it fails. */
export const OUTLIER_SLACK = 2;

/** From this outlier share on there is no count to give: most walks never mix. */
export const UNMIXED_SHARE = 0.5;

/** No sampled run visits fewer vertices than this. */
export const ALWAYS_CHEAPER = 3000;
