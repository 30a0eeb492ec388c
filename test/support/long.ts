/** The options of a test that `npm run test:long` runs instead of `npm test`. */
export const LONG = { tags: ['long'] };
