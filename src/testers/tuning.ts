// Every constant that was fitted to measurements, rather than derived or chosen as a limit.
//
// The constants of a group were set together until its criterion (`@fit`) held; none is known to be
// the best value. `@measure` is the command that shows whether it still holds. Changing one changes
// what a seed gives, so run `npm run calibrate -- --write` afterwards, which draws new graphs and seeds.

// clusters, triangles

/**
 * How many start vertices the walks have, and how small a cluster they can see.
 *
 * @fit A fifth cluster of 2 epsilon / k is missed in at most 5 % of the runs, and one of 0.5 %
 * is counted in at most 5 %.
 * @measure npm run tune -- --only '^clusters: .*fifth'
 */
export const STARTS = {
  /** Starts for each z² k / epsilon, where z is the normal quantile of the confidence. */
  factor: 2.4,
  /**
   * A set counts as a cluster from this multiple of epsilon / k of the vertices. It is below 1,
   * so that a cluster which happens to get few starts still counts.
   */
  smallestCluster: 0.6,
} as const;

/**
 * The test that tells outliers: starts whose walkers keep colliding with each other.
 *
 * @fit 10 % of dangling vertices pass and 21 % fail, each in 95 % of the runs; a grid and
 * thousands of small clusters fail.
 * @measure npm run tune -- --only '^clusters: .*(dangling|grid|000 clusters)'
 */
export const NORM_TEST = {
  /** The rate of dispersal is measured over this many steps, divided by the gap. */
  baseline: 0.8,
  /** Walkers that disperse more slowly than under this multiple of the gap are held back. */
  slowGap: 0.75,
  /** Walkers in the second test of a suspect: enough to tell a gap of g/2 from one of g. */
  confirmingWalkers: 256,
} as const;

/**
 * Which steps of a walk are recorded. The steps that depend on the gap are divided by it.
 *
 * @fit Clusters of degree 6 are counted rightly, and gaps of half the threshold reject at
 * thresholds from 0.04 to 0.4. `triangles` reads at most a tenth of three million vertices.
 * @measure npm run tune -- --only '^clusters: .*(degree 6|gaps of)|^triangles: .*3 million'
 */
export const WINDOW = {
  /** Recording starts this long before half of the time that walkers take to disperse. */
  lead: 0.62,
  /** It starts no sooner than this. */
  earliest: 0.25,
  /** Half of the number of recorded steps. */
  halfLength: 0.35,
} as const;

/**
 * The test that counts clusters from the eigenvalues of the collision matrix.
 *
 * @fit Gaps of g accept and gaps of g/2 reject in 95 % of the runs, also with hubs and heavy
 * tails, within 1.5 % of a million vertices of degree 16.
 * @measure npm run tune -- --only '^clusters: .*(leak|heavy|hub)'
 */
export const COLLISIONS = {
  /**
   * An eigenvalue x counts from this share of the odds x / (1 - x) that a gap of g/2 gives. The
   * odds of a small cluster grow with its number of starts, so this allows for one that got
   * few.
   */
  cutOdds: 0.58,
  /** The cut is never below the eigenvalue of this multiple of the gap. */
  cutGap: 0.75,
  /** Collisions are not independent, so this many times as many are needed. */
  clumping: 1.6,
  /** The fewest vertices on which a Good-Turing ratio may rest. */
  reliableCount: 30,
  /** Batches are sized to bring the noise down to this share of the cut. */
  noiseTarget: 0.9,
  /** Below this share of the cut, noise no longer stands in the way of a verdict. */
  lowNoise: 0.8,
  /** The smallest batch, as a share of the walks so far. Larger ones overshoot on sparse graphs. */
  leastGrowth: 0.15,
  /** Large batches that may try to confirm an eigenvalue before more starts are drawn. */
  mostConfirming: 3,
  /** An eigenvalue gives a gap from this multiple of the noise. */
  clearOfNoise: 1.25,
  /** A vertex is a hub from this multiple of the median degree. */
  hubFactor: 4,
} as const;

/**
 * The eigensolver of exhaustive mode.
 *
 * @fit Its gaps and its count agree with a dense eigensolver, and dangling vertices are set
 * aside.
 * @measure npm run test:long -- -t 'dense eigensolver|sets whiskers aside'
 */
export const SOLVER = {
  /** How much one round lifts the largest eigenvalue over those that it damps. */
  filterGain: 1e5,
  /** An eigenvalue has converged once a round moves it by less than this share of the gap. */
  tolerance: 0.002,
  /** An eigenvector has a squared norm of 1. Outliers are set aside once they hold this much. */
  outlierWeight: 0.5,
} as const;

/**
 * When a count of clusters is more than an effect of the threshold.
 *
 * @fit Planted clusters have a natural count; real graphs with many communities have none.
 * @measure npm run test:long -- natural-count
 */
export const NATURAL_COUNT = {
  /** The first gap that is not counted must be this many times the last one that is. */
  jump: 1.8,
} as const;

/**
 * A step of the walk between vertices that share a triangle.
 *
 * @fit Clusters bound by triangles are counted rightly in 95 % of the runs, also with heavy
 * tails and leaves.
 * @measure npm run tune -- --only '^triangles: vertex level'
 */
export const TRIANGLE_STEP = {
  /**
   * Neighbours tried in each round. A hub that shows no triangle in all of them counts as
   * having none.
   */
  tries: [4, 4, 8, 32, 256],
  /** A vertex with at most this many times a round's tries has all its neighbours read instead. */
  wholeList: 2,
} as const;

// which, repair, hierarchy

/**
 * Labelling the vertices that the learning walks reach.
 *
 * @fit 99 % of a million planted vertices are placed rightly, and learning reads under 5 % of
 * them.
 * @measure npm run tune -- --only '^which: (leak|heavy|sizes|20 hubs|rich)'
 */
export const LEARNING = {
  /**
   * Learning reaches this many times the root of n neighbours: two in five vertices of a
   * million.
   */
  exploration: 580,
  /** How often each visited vertex takes the label of those with which it shares neighbours. */
  rounds: 3,
  /** Of the visited vertices next to a hub, only this many vote. */
  mostVoters: 24,
  /** The weight of a vertex's present label, against 1 for a shared neighbour. */
  inertia: 0.6,
  /** The weight of a vote from the same start, whose walkers tend to leave a cluster together. */
  sameStart: 0.25,
} as const;

/**
 * Whether the gaps show k clusters to learn.
 *
 * @fit Leaky planted clusters and the 12 football conferences are learnt; an expander and a
 * wrong k are refused.
 * @measure npm run tune -- --only '^which: (an expander|5 clusters|leak 0.15|football|polblogs)'
 */
export const LEARNABLE = {
  /** The gap after the clusters' must be this many times their largest. */
  leastJump: 1.15,
  /** One cluster in ten may be left out of that, if its gap is within this factor of the others. */
  vagueJump: 1.5,
  /** A split with a larger gap is no split: a walk crosses it in one step. */
  widestGap: 0.7,
} as const;

/**
 * Placing a vertex by the labels that its walks reach.
 *
 * @fit A query takes under 15 lookups at degree 16, and 97 % are right at degree 6.
 * @measure npm run tune -- --only '^which: (leak 0.05|degree 6)'
 */
export const QUERY = {
  /** There are so many walkers that the last step reaches about this many labelled vertices. */
  hitsWanted: 36,
  /** But never fewer than this. */
  fewestWalkers: 6,
  /** A close vote goes on until the degree to the power of the steps passes this. */
  horizon: 1700,
  /** The weights of the labels that are one, two and three steps away. */
  stepWeights: [0.5, 1, 0.5],
  /** That of each further step. In a sparse graph, only those can outvote a wrong label nearby. */
  extraWeight: 2,
  /** The winning cluster needs this many times the votes of the next. */
  margin: 1.2,
  /** Below this margin a vote is close. */
  clearMargin: 2.5,
  /** From this margin it takes no further step. */
  finalMargin: 4,
} as const;

/**
 * Telling an outlier by how its query compares with trial queries.
 *
 * @fit 90 % of dangling vertices are outliers, and at most 2 % of the others.
 * @measure npm run tune -- --only '^which: 2 % dangling'
 */
export const QUERY_OUTLIERS = {
  /** Queries of random vertices that show what is usual. */
  trials: 120,
  /**
   * The least share of the usual labels. The first vertex of a dangling path reaches half of
   * them.
   */
  leastHits: 0.65,
  /** That limit is at least this many median deviations below what is usual. */
  deviations: 4.5,
  /** The least share of the usual number of different vertices. */
  leastReach: 0.3,
} as const;

/**
 * Extending a user's labels to the other vertices.
 *
 * @fit 200 labels place 98 % of a million planted vertices, and a tenth of the labels 85 % of the EuroSiS
 *   sites and 90 % of the airports. Labels that were given at random are not extended.
 * @measure npm run tune -- --only '^labels'
 */
export const LABELLED = {
  /** The share of a label's mass that each step passes on. */
  damping: 0.8,
  /** Those steps. */
  steps: 30,
  /** How often each vertex then takes the label of most of its neighbours. */
  settlingRounds: 2,
  /** A vertex is far from every label if it gets at most this share of what is usual. */
  remote: 0.2,
  /** From this share of labelled vertices, a sampled query first asks its neighbours' own labels. */
  common: 0.02,
  /** That settles it if this many of them agree. */
  fewestVotes: 2,
  /** A sample that gets fewer of the held-back labels right gives way to the whole graph, if the budget allows. */
  goodAccuracy: 0.95,
  /** Labels must get this far along the way from guessing to all right; twice as far if luck could explain it. */
  leastLead: 0.25,
} as const;

/**
 * The sample of edges behind a tree and its cost.
 *
 * @fit The cost is within 15 % of the exact one, and its interval covers it in 95 % of the
 * runs.
 * @measure npm run tune -- --only '^hierarchy'
 */
export const HIERARCHY = {
  /** The sample has one edge for 50 vertices, but at least this many. */
  fewestEdges: 3000,
  /** And at most this many. */
  mostEdges: 12_000,
  /** An end is placed without a walk if this many of its neighbours' labels agree. */
  quickVotes: 3,
  /** And if they are this many times those of the next cluster. */
  quickMargin: 2.5,
} as const;

// communities, around, profile

/**
 * Growing a set around a seed by personalised PageRank.
 *
 * @fit The set matches the planted community with a mean F1 of 0.9, and of 0.8 on LFR 0.1,
 * within 2,000 lookups and 20 round trips.
 * @measure npm run tune -- --only '^around'
 */
export const PAGE_RANK = {
  /** The chance at each step that a walk goes back to its seed. */
  restart: 0.005,
  /** How often the mass is pushed on after each round of reading. */
  passes: 12,
  /**
   * A larger set must leak less by this power of its size to be preferred. Unions of
   * communities leak about as much as one, so the largest would win otherwise.
   */
  sizePenalty: 0.15,
  /** Smaller sets gain nothing from that, or a vertex and its one close friend would often win. */
  fewestPenalised: 10,
  /** `around` reads at least this many vertices. */
  fewestRead: 300,
  /** It then stops early at a set with at most this conductance. */
  clearConductance: 0.25,
  /** But only once it has read this many times the size of the set. */
  clearFactor: 4,
} as const;

/**
 * The search for communities in a sample.
 *
 * @fit The modularity is at most 0.12 below Leiden's and 0.04 above it, within 30,000 lookups.
 * @measure npm run tune -- --only '^communities: (DBLP|Slashdot|LFR 0.1|Enron|Facebook pages)$'
 */
export const MODULARITY = {
  /** Edge ends around which a set is grown. */
  seeds: 64,
  /** Vertices read around each before the search chooses how to go on. */
  firstDepth: 128,
  /** Those sets are strong from this modularity. */
  strong: 0.5,
  /** But only if that is also this far beyond chance. */
  strongExcess: 0.07,
  /**
   * Moving single vertices would flatter a random graph, so sets need this lead over chance for
   * it.
   */
  polishedExcess: 0.2,
  /** A set that adds this much to modularity is not grown further. */
  settled: 0.85,
  /** The hubs are read if they hold this share of the edge ends. */
  hubShare: 0.4,
  /** Or this share, where the sets are already strong. */
  hubShareIfStrong: 0.85,
  /** Half of `hubShare` will do if it is this many times what as many ordinary vertices hold. */
  hubFactor: 3,
  /** Where the hubs are not worth reading, this many sets are grown further. */
  deepSeeds: 12,
  /** Each to this many vertices. */
  deepDepth: 1050,
  /** The sample that measures a set which is larger than what was read. */
  closureDraws: 40,
  /** Lookups kept back for measuring a partition on fresh edges. */
  judgingLookups: 5000,
  /** The most such edges in a round. */
  judgingEdges: 2500,
  /**
   * The best of several noisy figures is too high, so a later one must surely pass the first by
   * this.
   */
  leastGain: 0.02,
} as const;

/**
 * Extending a partition to any vertex, by the votes of labelled ones near it.
 *
 * @fit As for `MODULARITY`, on graphs whose communities lie around hubs.
 * @measure npm run tune -- --only '^communities: (Slashdot|Enron|Facebook pages)$'
 */
export const PLACEMENT = {
  /** A vertex is placed once the best community leads by this many votes. */
  clearLead: 2,
  /** The weight of a label that Leiden gave, against 1 for one from a neighbour's. */
  firmVote: 3,
  /** Until then, this many more vertices near it are read in each round. */
  reads: [2, 4, 8, 10],
  /** It stops once this many have voted. */
  enoughSeen: 100,
  /** A vote counts for this share of one in the round before. */
  fade: 0.7,
} as const;

/**
 * The modularity of a random graph with the same degrees.
 *
 * @fit It is within 0.07 of Leiden's on a shuffle of the whole graph.
 * @measure npm run tune -- --only '^communities: (DBLP|Slashdot|LFR 0.1|Enron|Facebook pages)$'
 */
export const CHANCE = {
  /** Sampled edges. Their ends give the degrees. */
  edges: 750,
  /** Edge ends of the random graph. Its modularity hardly depends on its size. */
  modelVolume: 16_000,
  /** One shuffle's modularity varies by about this over the root of its edge ends. */
  spread: 0.5,
  /** How far the small graph's modularity typically is from that of a shuffle of full size. */
  modelError: 0.008,
} as const;

/**
 * When a modularity is beyond chance, and when a low one is still no reject.
 *
 * @fit Shuffles and random graphs are rejected, and communities too large or too loose to
 * measure are not.
 * @measure npm run tune -- --only '^communities: .*(shuffled|random|independent|LFR 0.6)'
 */
export const VERDICT = {
  /** An accept needs this lead over chance, which the sets of a random graph can reach. */
  leastExcess: 0.03,
  /** A reject needs the lead to be surely below this. */
  clearExcess: 0.08,
  /** It also needs this share of the fresh edge ends to get a community. */
  leastPlaced: 0.8,
  /**
   * A split into a few stands out if it reaches this much more of its ceiling than chance's
   * modularity.
   */
  largeExcess: 0.15,
  /** The least ceiling that is used. A partition that is nearly one part has one near 0. */
  leastCeiling: 0.3,
  /** Short cycles stand out at this multiple of what chance gives. */
  cycleFactor: 2,
  /** But only if there are this many. */
  fewestCycles: 30,
  /**
   * Overlaps stand out if their largest eigenvalue is this many times the most negative one.
   * Noise makes the two alike.
   */
  overlapRatio: 1.3,
} as const;

/**
 * Telling a mesh by balls that grow like a small power of their radius.
 *
 * @fit Grids and geometric graphs are meshes; no real graph with communities is.
 * @measure npm run tune -- --only '^audit: .*(mesh|many-clusters)'
 */
export const MESH = {
  /** Balls that are grown. Most of them must agree. */
  balls: 9,
  /** A ball is judged once it holds this many vertices and has `usualRadius`. */
  usualSize: 600,
  /** In steps from its centre. */
  usualRadius: 6,
  /** A ball that fills half of the graph in fewer steps shows no law of growth. */
  leastRadius: 4,
  /** A grid has dimension 2 and a solid 3. A random graph of degree 3 seems to have 4.4. */
  mostDimension: 3.9,
  /** Below this it is a path or a ring, which a small random graph never looks like. */
  lineDimension: 1.5,
  /** The most growth from radius 1 to 2. A solid has 8. */
  mostSecondStep: 10,
  /** All but a hundredth of a mesh's edge ends have at most this many times the median degree. */
  hubFactor: 6,
  /** Vertices read around each centre to look for a sharp boundary, which no mesh has. */
  boundarySearch: 400,
  /** A boundary is sharp if sets of half the size leak this many times as much. */
  sharp: 5.7,
} as const;

/**
 * The sample behind the vital signs.
 *
 * @fit Each of the five intervals covers its exact value in 99 % of the runs.
 * @measure npm run tune -- --only '^profile'
 */
export const PROFILE = {
  /** Uniform vertices. They give shares to within 0.04. */
  vertices: 1000,
  /** Those of them whose components are explored. */
  explored: 400,
  /** Unread vertices that the lists name most often, which are read in case they are hubs. */
  hubSuspects: 200,
} as const;

// drift

/**
 * The sample that a baseline keeps.
 *
 * @fit Rewiring 3 % of the edges, or flipping 3 % of the signs, is reported in 95 % of the runs and
 * rewiring 0.1 % accepted, within 30,000 lookups.
 * @measure npm run tune -- --only '^drift'
 */
export const PANEL = {
  /** Edges. At the default tolerance, they tell 3 % of change from 0.1 %. */
  edges: 2000,
  /** Uniform vertices. */
  vertices: 800,
  /** Those of them whose components are explored. */
  explored: 200,
  /** Edge ends around which a community is grown. */
  seeds: 64,
  /** Vertices read around each. */
  depth: 96,
  /** A community whose part in modularity has moved by less than this is not grown again. */
  steady: 0.01,
  /** What is new is sampled from this multiple of the tolerance. Below it, it is only bounded. */
  freshFrom: 0.5,
} as const;

// audit

/**
 * When the audit can spare itself the search for a few large clusters.
 *
 * @fit Planted clusters, also with 10 % dangling, are few-clusters; real communities are many-
 * clusters.
 * @measure npm run tune -- --only '^audit: .*(few|many)-clusters'
 */
export const AUDIT = {
  /** Vertices read around each seed before that is decided. */
  firstLookDepth: 40,
  /** A small set is one of outliers if its conductance is at most this multiple of the gap. */
  outlierConductance: 1.5,
  /** The share of such sets must pass the allowed one by this factor, as there are few seeds. */
  outlierMargin: 1.25,
  /** Gaps between Leiden's communities come out too large, so they count up to this multiple. */
  widestGap: 2,
  /** Their jump comes out too small, so this one will do. */
  leastJump: 1.4,
} as const;

/**
 * When hubs are taken for categories that blur the communities.
 *
 * @fit Categories that cut across planted groups are named, by label and by degree; the hubs of
 * social graphs, and categories that follow the groups, are not.
 * @measure npm run test:long -- category-hubs
 */
export const CATEGORY_HUBS = {
  /** A hub has at least this many times the mean degree. */
  degreeFactor: 10,
  /** Without a label, the smallest of them has this many times the degree of the next vertex. */
  jump: 2.5,
  /** Together they hold between these shares of the edges. With more, they are one side of the graph. */
  leastEdgeShare: 0.05,
  mostEdgeShare: 0.9,
  /** Leaving them out takes the modularity this much further along the way from chance to 1. */
  leastGain: 0.08,
} as const;

// balance, factions

/**
 * The interval of a share of triangles, from sampled edges.
 *
 * @fit It covers the exact share in about 95 % of the runs, also with heavy tails.
 * @measure npm run tune -- --only '^observed: (small camps|heavy tails|Bitcoin|Slashdot)'
 */
export const TRIANGLE_SHARE = {
  /** No verdict rests on fewer edges in triangles. */
  leastEvidence: 100,
  /** With fewer edges on one side of a share, its measured variance is not used. */
  fewEdges: 30,
  /**
   * A sample that misses the rare edges between hubs understates its variance. So its effective
   * size is at most this many times its worst case, or a third of its edges if that is more.
   */
  mostGain: 2,
} as const;

/**
 * The search for a contradictory cycle where there are no triangles.
 *
 * @fit One is found in 95 % of the runs on grids and sparse random graphs with flipped signs.
 * @measure npm run tune -- --only '^observed: .*(grid|random)'
 */
export const CYCLE_SEARCH = {
  /** A ball stops at this many edges times the root of n. It has then closed about eight cycles. */
  reach: 4,
  /** At most this many of a hub's edges are followed, so that it cannot fill a ball alone. */
  widest: 32,
} as const;
