export interface Budget {
  title: string;
  unit: string;
  /** What the design asks for. */
  target: number;
  /** Above this the benchmark fails. Given only where the target is not met, or is too loose to catch a regression. */
  budget?: number;
}

export const BUDGETS = {
  planRatio: { title: "Ball-nose plan against doubles, worst cut", unit: "times", target: 1.5 },
} satisfies Record<string, Budget>;

export type FigureName = keyof typeof BUDGETS;
