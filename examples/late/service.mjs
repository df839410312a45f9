// It reads its setting once, as it is imported.
export const hasKey = process.env.API_KEY !== undefined;
