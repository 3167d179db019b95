/** `SEEDS=50` repeats a property-based test on that many seeds. `npm run test:sweep` does. */
export const seeds = Array.from({ length: Number(process.env.SEEDS ?? 1) }, (_, at) => at + 1);
